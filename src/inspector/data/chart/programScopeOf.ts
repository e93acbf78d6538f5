import { StepchartError } from '../../../values/StepchartError.js';
import { quote } from '../../../values/text.js';
import type { Scope } from '../../api.js';
import type { Inspector } from '../../Inspector.js';
import { readingOf } from '../programs/readings.js';
import { type Actor, asItsProgram, childrenOf, drawnFor, rootActor } from './Actor.js';
import { scopeOf } from './scopeOf.js';

/** One machine of a program that is not running, found by the keys of the children that lead to it. */
export async function programScopeOf(inspector: Inspector, name: string, keys: readonly string[]): Promise<Scope> {
  const { program } = await readingOf(inspector, name);
  if (!program)
    throw new StepchartError('StartFailed', 'Its file does not load. Fix it, and the chart is drawn again.');
  let actor = rootActor(program);
  for (const key of keys) {
    const child = childrenOf(actor).find((one) => one.key === key);
    if (!child) throw new StepchartError('NotFound', `The program has no part named ${quote(key)}.`);
    const named = child.runs === undefined ? undefined : (await readingOf(inspector, child.runs)).program;
    actor = named ? asItsProgram(child, named) : drawnFor(child);
  }
  const masker = inspector.maskerOfProject();
  masker.learn(program.paramsSchema);
  const scope = scopeOf(actor, inspector.layouts, masker);
  const drawn = childrenOf(actor)
    .filter(hasChart)
    .map(({ key }) => key);
  return { ...scope, children: scope.children.filter(({ key }) => drawn.includes(key)) };
}

function hasChart(child: Actor): boolean {
  return drawnFor(child).kind === 'machine' || child.runs !== undefined;
}
