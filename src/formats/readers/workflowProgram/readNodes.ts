import { findWays } from '../../procedure/findWays.js';
import { type Edge, Graph } from '../../procedure/Graph.js';
import { ENDINGS, type Instruction, type Param, type Step } from '../../procedure/Procedure.js';
import { firstAsDefault, type Option, retrying, returnsTo, UNBOUNDED_RETURN } from '../../procedure/routes.js';
import { literal, paragraphs } from '../../procedure/template.js';
import { wire } from '../../procedure/wire.js';
import { withArguments } from '../../procedure/withArguments.js';
import type { Fields } from '../../source/Fields.js';
import { StepIds } from '../../source/StepIds.js';
import { deciderOf, gateSteps } from './gateSteps.js';
import { detailsOf, listAt } from './prose.js';
import { readLoop } from './readLoop.js';
import { targetAt } from './targetAt.js';

interface Transition extends Edge {
  readonly at: Fields;
  readonly condition?: string;
}

const ALWAYS = /^(always|true|default|none)$/i;
const PASSED = /^(\w+[_ ])?(approved?|pass(ed)?|success)$/i;
const REFUSED =
  /^(?!.*\b(no|not|unless)\b).*\b(reject(s|ed)?|denied|declined|fail(s|ed|ure)?)\b|\bnot approved\b|\bchanges requested\b/i;

export function readNodes(spec: Fields): { steps: Step[]; params: Param[] } {
  const drawn = spec.get('workflow_graph');
  const ids = new StepIds(drawn.get('nodes').records('{ id: intake, role: intake }'));
  const states = [...ids.entries.keys()];
  const entrances = drawn
    .get('entrypoints')
    .items()
    .map((entry) => {
      const to = ids.stateAt(entry.get('node'));
      return { to, name: entry.get('name').text() ?? to };
    });
  const start = entrances[0]?.to ?? states[0] ?? '';
  const transitions = drawn
    .get('transitions')
    .items()
    .map((at): Transition => {
      const condition = at.get('condition').text()?.replace(ALWAYS, '') || undefined;
      return { from: ids.stateAt(at.get('from')), to: targetAt(at.get('to'), ids), at, condition };
    });
  const graph = new Graph(states, start, transitions);
  for (const fork of graph.serialise((edges) => edges.some(({ condition }) => condition))) {
    ids.entries.get(fork)?.warn('leads to several nodes with no condition. They run one after another.');
  }
  const waysOf = findWays(graph, ({ condition }) => condition !== undefined);
  const retries = spec.has('target_runtime_policy')
    ? spec.get('target_runtime_policy').get('max_retries_per_node').count()
    : 0;

  const stepsOf = ([name, node]: [string, Fields]): Step[] => {
    const loop = readLoop(name, node, ids.names);
    const text = paragraphs(
      withArguments(node.get('description', 'prompt').text() ?? ''),
      detailsOf(node, 'role', 'owner', 'template'),
      listAt('Its input:', node.get('input_refs')),
      listAt('It must produce:', node.get('output_refs')),
      loop.text,
    );
    const work: Instruction = {
      kind: 'instruction',
      title: literal(node.get('id', 'name').requiredText()),
      text,
      agent: node.get('owner').text(),
    };
    const step: Step = {
      name,
      line: node.line,
      work,
      onFailure: retries ? retrying(name, retries) : undefined,
    };

    const decider = deciderOf(node);
    const { on: forward, back, mustReturn } = waysOf(name);
    for (const { at } of graph.back(name)) at.warn(UNBOUNDED_RETURN);
    const optionOf = (edge: Transition): Option => ({
      to: edge.to,
      label: edge.to,
      meaning: edge.condition ? `if "${withArguments(edge.condition)}" holds` : 'if no other of these holds',
      bound: back.includes(edge) ? returnsTo(edge.to) : undefined,
    });
    // What a gate decides is not the agent's to say.
    const refusal = [...back, ...forward].find(
      ({ condition = '' }) =>
        decider && REFUSED.test(condition.replaceAll('_', ' ')) && (decider === 'agent' || !/fail/i.test(condition)),
    );
    const [on = [], returns = []] = [forward, back].map((edges) => edges.filter((edge) => edge !== refusal));
    const [only, ...others] = [...on, ...returns];
    const mayNotHold =
      on.length === 1 &&
      others.length === 0 &&
      !refusal &&
      only?.condition &&
      !(decider && PASSED.test(only.condition));
    const stop = mayNotHold ? [{ to: ENDINGS.stopped, label: 'stop', meaning: 'if it does not' }] : [];
    const gate = gateSteps(name, node, ids, refusal && optionOf(refusal));
    return wire(step, [...loop.checks, ...gate], {
      on: on.map(optionOf),
      back: [...returns.map(optionOf), ...stop],
      mustReturn: mustReturn && returns.length > 0,
    });
  };

  const steps = [...ids.entries].sort(([a], [b]) => Number(b === start) - Number(a === start)).flatMap(stepsOf);
  if (new Set(entrances.map(({ to }) => to)).size < 2) return { steps, params: [] };
  const next = firstAsDefault(
    entrances.map(({ to, name }) => ({ to, guard: `params.entry == ${JSON.stringify(name)}` })),
  );
  const names = [...new Set(entrances.map(({ name }) => name))];
  return {
    steps: [{ name: ids.names.state('enter'), line: drawn.line, work: { kind: 'decision' }, next }, ...steps],
    params: [{ name: 'entry', schema: { type: 'string', enum: names, default: names[0] ?? '' }, required: false }],
  };
}
