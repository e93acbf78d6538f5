import { actorsIn } from './picture.js';

/** What a picture shows to have happened. */
export function featuresIn({ root, steps, timers, outcome }) {
  const actors = actorsIn(root);
  const logged = actors.flatMap(({ context }) => context?.log?.map((line) => line.split(':')[0]) ?? []);
  const seen = {
    'several open steps': steps.length > 1,
    'a step three levels down': steps.some(({ at }) => at.split('/').length > 3),
    'a machine three levels down': actors.some(({ depth, states }) => depth >= 3 && states),
    'a fanOut under way': actors.some(({ context }) => context?.outputs?.some(Boolean) && context.open > 0),
    'a ref to a live child': actors.some(({ context }) => context?.kid?.actor.startsWith('/')),
    'a ref to a stopped child': actors.some(({ context }) => context?.kid && !context.kid.actor.startsWith('/')),
    'an ended child that is still held': actors.some(({ depth, status }) => depth > 0 && status !== 'active'),
    'timers that are due together': timers.some(({ due }, index) => due === timers[index + 1]?.due),
    'a completed run': outcome?.status === 'completed',
    'a failed run': outcome?.status === 'failed' && !outcome.isStall,
    'a stalled run': outcome?.isStall,
  };
  return [...logged, ...Object.keys(seen).filter((feature) => seen[feature])];
}
