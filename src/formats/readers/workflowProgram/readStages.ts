import { getOwn } from '../../../values/json.js';
import { Graph } from '../../procedure/Graph.js';
import { ENDINGS, type Route, type Step } from '../../procedure/Procedure.js';
import { DEFAULT_RETURNS, type Option, retrying, returnsTo } from '../../procedure/routes.js';
import { literal, paragraphs } from '../../procedure/template.js';
import { wire } from '../../procedure/wire.js';
import { withArguments } from '../../procedure/withArguments.js';
import type { Fields } from '../../source/Fields.js';
import { StepIds } from '../../source/StepIds.js';
import { deciderOf, gateSteps } from './gateSteps.js';
import { detailsOf, listAt } from './prose.js';
import { targetAt } from './targetAt.js';

const FAULTS: Readonly<Record<string, string>> = { on_fail_design: 'design', on_fail_impl: 'implementation' };

export function readStages(spec: Fields): Step[] {
  const ids = new StepIds(spec.get('stages').records('{ id: design, output: design.md }'));
  const states = [...ids.entries.keys()];
  const limits = spec.get('resource_limits');
  const [usualRetries, validationLoops] = [
    limits.get('max_retries_per_stage').count(),
    limits.get('max_validation_loops').count(),
  ];
  const edges = [...ids.entries].map(([from, stage], index) => ({
    from,
    to: stage.has('on_approve') ? targetAt(stage.get('on_approve'), ids) : (states[index + 1] ?? ENDINGS.done),
  }));
  const graph = new Graph(states, states[0] ?? '', edges);
  // A way that looks forward can close a circle too, so each that leaves the main line is counted.
  const detour = (to: string, times: number): Route => ({
    to,
    ...(ids.entries.has(to) && { bound: returnsTo(to, times) }),
  });

  return [...ids.entries].flatMap(([name, stage]) => {
    const retries = stage.get('max_retries').count() ?? usualRetries;
    const agent = stage.get('agent_ref').text();
    const text = paragraphs(
      withArguments(stage.get('description', 'prompt').text() ?? ''),
      detailsOf(stage, 'stage_slot', 'pattern', 'agent_ref'),
      listAt('Its input:', stage.get('input')),
      listAt('Do these, in order:', stage.get('steps')),
      listAt('Do these, in order:', stage.get('actions')),
      listAt('It must produce:', stage.get('output')),
    );
    const title = [...new Set([stage.get('id').text(), stage.get('name').text()])].filter(Boolean).join(': ');
    const step: Step = {
      name,
      line: stage.line,
      work: { kind: 'instruction', title: literal(title), text, agent },
      onFailure: retries ? retrying(name, retries) : undefined,
    };
    const feedback = stage
      .get('feedback')
      .members()
      .map((edge): Option => {
        const to = targetAt(edge, ids);
        const fault = getOwn(FAULTS, edge.key.toLowerCase());
        const meaning = fault ? `it failed, and the fault lies in the ${fault}` : literal(edge.key);
        return { ...detour(to, validationLoops ?? retries ?? DEFAULT_RETURNS), label: to, meaning };
      });
    const rejected =
      deciderOf(stage) && stage.has('on_reject') ? targetAt(stage.get('on_reject'), ids) : ENDINGS.stopped;
    const ifRefused = ids.entries.has(rejected) ? detour(rejected, retries || DEFAULT_RETURNS) : undefined;
    const passed = { label: 'continue', meaning: 'it succeeded' };
    const on = graph.forward(name).map(({ to }) => ({ ...passed, to }));
    const around = graph.back(name).map(({ to }) => ({ ...passed, ...detour(to, DEFAULT_RETURNS) }));
    return wire(step, gateSteps(name, stage, ids, ifRefused), {
      on: [...on, ...around],
      back: feedback,
      mustReturn: false,
    });
  });
}
