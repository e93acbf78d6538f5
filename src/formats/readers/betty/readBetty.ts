import { millisecondsOf } from '../../../programs/charts/millisecondsOf.js';
import { Names } from '../../procedure/Names.js';
import { ENDINGS, NEXT, type Procedure, type Step, type Template } from '../../procedure/Procedure.js';
import { concludingStep, hasFailed } from '../../procedure/routes.js';
import type { Fields } from '../../source/Fields.js';
import { readCondition } from '../../source/readCondition.js';
import type { Source } from '../../source/Source.js';
import { readCall } from './readCall.js';
import { Variables } from './Variables.js';

const EXAMPLE = '{ skill: api.validate, args: [api.yaml] }';
const POLICIES = ['abort', 'rollback', 'continue'] as const;
/** `failLater` lets the other steps run, and fails the run at its end. */
type Policy = (typeof POLICIES)[number] | 'stop' | 'failLater';

export function readBetty({ fields: root }: Source): Procedure {
  const names = new Names();
  const variables = new Variables(root);
  const policies = new Map<Step, Policy>();
  const entries = root.get('steps').records(EXAMPLE);
  const calls = entries.flatMap((entry) => (isGroup(entry) ? entry.get('parallel').items() : entry));

  function readStep(entry: Fields, inherited: Policy): Step {
    const policy = policyOf(entry) ?? inherited;
    const condition = entry.get('when', 'condition');
    variables.inferLists(condition.text() ?? '');
    const when = readCondition(
      condition,
      () => variables.params,
      (text) => variables.template(text, condition, !text.includes('${')),
    );
    const label = entry.get('name', 'id').text();
    const step = isGroup(entry) ? readGroup(entry, label, policy) : readCall(entry, calls, variables, names);
    if (step.work.kind !== 'parallel') policies.set(step, policy);
    if (label) variables.remember(label, step);
    return Object.assign(step, { when });
  }

  function readGroup(entry: Fields, label: string | undefined, policy: Policy): Step {
    const name = names.state(label ?? 'side by side');
    const own = ['skill', 'agent', 'target'].some((key) => entry.has(key))
      ? [readCall(entry, calls, variables, names)]
      : [];
    for (const call of own) policies.set(call, policy);
    const tracks = entry
      .get('parallel')
      .records(EXAMPLE)
      .flatMap((member) => {
        const track = readStep(member, policy);
        if (track.work.kind !== 'parallel') return track;
        if (track.when) throw member.refusal('is a conditional group within a group. Put the condition on its steps.');
        return track.work.tracks;
      });
    return { name, line: entry.line, work: { kind: 'parallel', tracks: [...own, ...tracks] } };
  }

  const usual = root.get('fail_fast').flag() === false ? 'failLater' : 'stop';
  const steps = entries.map((entry, index) => {
    const step = readStep(entry, usual);
    variables.remember(index, step);
    return step;
  });
  const output = variables.outputs;
  const undoing = root.get('rollback').has('steps') ? root.get('rollback').get('steps') : root.get('rollback');
  const rollback = undoing.items().map((entry) => readStep(entry, 'continue'));
  const isRollbackAskedFor = [...policies.values()].includes('rollback');
  if (isRollbackAskedFor && rollback.length === 0)
    undoing.warn('is missing, so a step that asks for a rollback only aborts the run.');
  const undo = rollback[0]?.name ?? ENDINGS.failed;
  // Rollback steps that no step asks for can only be meant for every failure.
  const stop = isRollbackAskedFor ? ENDINGS.failed : undo;
  const targets = { abort: ENDINGS.failed, stop, rollback: undo, continue: NEXT, failLater: NEXT };
  for (const [step, policy] of policies) step.onFailure = [{ to: targets[policy] }];

  const failures = [...policies].filter(([, policy]) => policy === 'failLater').map(([{ name }]) => hasFailed(name));
  if (failures.length > 0) steps.push(concludingStep(names, failures, stop));
  for (const [index, step] of rollback.entries()) {
    Object.assign(step, { isAside: true, followedBy: rollback[index + 1]?.name ?? ENDINGS.rolledBack });
  }

  const message = (key: string): Template | undefined => {
    const said = root.peek(key);
    return typeof said === 'string' ? variables.template(said, root.get(key), true) : undefined;
  };
  const success = message('on_success');
  return {
    name: root.get('name').text(),
    description: root.get('description').text(),
    about: root.pick('version', 'tags', 'metadata', 'author', 'status', 'created_at', 'updated_at'),
    params: variables.params,
    steps: [...steps, ...rollback],
    timeoutSeconds: secondsOf(root.get('timeout')),
    output: { ...(success && { message: success }), ...output },
    counts: true,
    failureMessage: message('on_failure'),
  };
}

function isGroup(entry: Fields): boolean {
  return Array.isArray(entry.peek('parallel'));
}

function policyOf(entry: Fields): Policy | undefined {
  const [blocking, required] = [entry.get('blocking').flag(), entry.get('required').flag()];
  const named = entry.get('on_failure');
  const word = typeof named.value === 'string' ? named.value.toLowerCase() : undefined;
  const policy = POLICIES.find((known) => known === word);
  if (policy) return policy;
  if (word) named.warn('is not abort, rollback or continue, and is left out.');
  if (blocking || required) return 'stop';
  return (required ?? blocking) === false ? 'continue' : undefined;
}

function secondsOf(timeout: Fields): number | undefined {
  const text = timeout.text();
  if (text === undefined) return undefined;
  const milliseconds = millisecondsOf(/\d$/.test(text) ? `${text}s` : text);
  if (milliseconds === undefined) throw timeout.refusal('must be seconds, or a time such as 30m.');
  return milliseconds / 1000 || undefined;
}
