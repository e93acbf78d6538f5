import { quote } from '../../../values/text.js';
import { type Edge, Graph } from '../../procedure/Graph.js';
import { UNBOUNDED_RETURN } from '../../procedure/routes.js';
import type { Fields } from '../../source/Fields.js';
import type { StepIds } from '../../source/StepIds.js';

export interface Transition extends Edge {
  readonly at: Fields;
  readonly reasoning?: string;
  /** Who decides whether it is taken. Without a judge, it always is. */
  readonly judge?: string;
}

export function isJudged(transition: Transition | undefined): boolean {
  return transition?.judge !== undefined && transition.judge !== 'rule';
}

export function readGraph(manifest: Fields, ids: StepIds): Graph<Transition> {
  const states = [...ids.entries.keys()];
  const listed = manifest.get('graph').get('transitions');
  const known = listed.items().map((at) => at.get('id').text());
  const judges = new Map<string | undefined, string>();
  for (const branch of manifest.get('dynamic_branches').items()) {
    const [state, judge = 'llm-judge'] = [ids.stateAt(branch.get('step')), branch.get('judge').text()?.toLowerCase()];
    const candidates = branch.get('transitions').items();
    if (candidates.length === 0) judges.set(`from ${state}`, judge);
    for (const candidate of candidates) {
      const id = candidate.requiredText();
      if (!known.includes(id))
        throw candidate.refusal(`is ${quote(id)}, which is no transition. Correct or remove it.`);
      judges.set(id, judge);
    }
  }
  const written = listed.items().map((at, index): Transition => {
    const [from, to, metadata] = [ids.stateAt(at.get('from')), ids.stateAt(at.get('to')), at.get('metadata')];
    const conditional =
      metadata
        .get('conditional')
        .text()
        ?.replace(/^false$/, '') || undefined;
    const judge = judges.get(known[index]) ?? judges.get(`from ${from}`) ?? conditional;
    return { from, to, at, judge, reasoning: metadata.get('reasoning').text() };
  });
  const inOrder = states.slice(1).map((to, index) => ({ from: states[index] ?? '', to, at: listed }));
  const graph = new Graph<Transition>(states, states[0] ?? '', written.length > 0 ? written : inOrder);

  // A rule is nothing but the `when` of each candidate, which is looked at as the run comes to it.
  const hasWhen = ({ to }: Transition): boolean => !!ids.entries.get(to)?.has('when');
  const isChoice = (edges: readonly Transition[]): boolean =>
    edges.some(({ judge }) => judge) && !(edges.every(hasWhen) && edges.some(({ judge }) => judge === 'rule'));
  const plainForks = states.filter((state) => !graph.forward(state).every(hasWhen));
  for (const fork of graph.serialise(isChoice).filter((state) => plainForks.includes(state))) {
    ids.entries.get(fork)?.warn('leads to several steps that are all to be done. They run one after another.');
  }
  for (const state of states) {
    const [on, back] = [graph.forward(state), graph.back(state)];
    for (const { at } of back) at.warn(UNBOUNDED_RETURN);
    if (on.length > 1 && on.some(({ judge }) => judge === 'rule')) {
      ids.entries.get(state)?.warn('branches by a rule that is not written down, so the way is asked for.');
    }
    const [only] = on;
    if (only?.reasoning && !isJudged(only) && on.length + back.length === 1)
      only.at.warn('is the only way on, so its reasoning is left out.');
  }
  return graph;
}
