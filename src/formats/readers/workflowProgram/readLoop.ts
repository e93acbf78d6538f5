import { quote } from '../../../values/text.js';
import type { Names } from '../../procedure/Names.js';
import { ENDINGS, NEXT, type Route, type Step, type Template } from '../../procedure/Procedure.js';
import { DEFAULT_RETURNS, verdictStep } from '../../procedure/routes.js';
import { inline, literal, paragraphs } from '../../procedure/template.js';
import type { Fields } from '../../source/Fields.js';
import { detailsOf, listAt } from './prose.js';

/** A node's `loop_policy`: what the node is told, and the checks that send a run back to it. */
export function readLoop(state: string, node: Fields, names: Names): { text?: Template; checks: Step[] } {
  const policy = node.get('loop_policy');
  if (!policy.exists) return { checks: [] };
  if (policy.get('enabled').flag() === false) {
    policy.leaveOut('is not enabled, and is left out.');
    return { checks: [] };
  }
  const stated = policy.get('max_iterations').count();
  const rounds = Math.max(1, stated ?? DEFAULT_RETURNS);
  if (stated === undefined) policy.warn(`has no max_iterations, so it gets ${rounds}.`);
  const stops = policy.get('stop_conditions');
  const goesOn = /^(warn|continue|pass)/i.test(stops.get('max_iterations').text() ?? '');
  const bound = { counter: `repeats-of-${state}`, times: rounds - 1, otherwise: goesOn ? NEXT : undefined };
  const again: Route = { to: state, bound };
  const success = listAt('It is done when:', Array.isArray(stops.value) ? stops : stops.get('success'));

  const checks = policy
    .get('feedback_commands')
    .items()
    .map((command) => readCheck(command, state, again, names));
  if (checks.length === 0) {
    const text = success || `The work of ${state} is complete.`;
    checks.push(verdictStep(names.state(`verify ${state}`), policy.line, `Verify ${state}`, text, again));
  }
  const text = paragraphs(
    `This step is done again until its checks pass, ${rounds} times at most. If they have failed before, mend what they found.`,
    detailsOf(policy, 'mode', 'goal_source', 'parent_goal_ref', 'prompt_package', 'tdd_policy'),
    success,
    listAt('Give up at once on:', stops.get('hard_fail_on')),
    listAt('Leave this evidence:', policy.get('evidence_outputs')),
  );
  return { text, checks };
}

/** One of the `feedback_commands` of the node `state`. `again` is the way back to that node. */
function readCheck(command: Fields, state: string, again: Route, names: Names): Step {
  const name = names.state(command.get('id', 'kind').text() ?? `verify ${state}`);
  const ifFailed = /^hard.fail$/i.test(command.get('failure_effect').text() ?? '') ? { to: ENDINGS.failed } : again;
  const argv = command.get('argv', 'command');
  // Beside an id the kind adds nothing, and is read only so that no warning names it.
  command.get('kind').text();
  if (Array.isArray(argv.value) && argv.value.length > 0) {
    const words = argv
      .items()
      .map((word) => literal(typeof word.value === 'string' ? word.value : word.requiredText()));
    const timeoutSeconds = command.get('timeout_seconds').count() || undefined;
    return { name, line: command.line, work: { kind: 'command', argv: words, timeoutSeconds }, onFailure: [ifFailed] };
  }
  if (typeof argv.value !== 'string') throw command.refusal('has no command. Give it `argv`, such as [npm, test].');
  argv.warn(
    `is the shell line ${quote(argv.value)}. Stepchart runs no shell, so the agent is asked to run it. Write it as an argv list to have it enforced.`,
  );
  return verdictStep(name, command.line, name, `This command must succeed: ${inline(argv.value)}`, ifFailed);
}
