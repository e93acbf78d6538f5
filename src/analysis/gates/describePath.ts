import type { AnyStateNode } from 'xstate';
import { statePath } from '../../steps/chart.js';
import { triggerOf } from '../../steps/eventNames.js';
import { isLeaf } from '../tree.js';
import type { Move } from './Configuration.js';

/** One line for each move that shows something: what happened, and the states that it led to. */
export function describePath(moves: readonly Move[], hidden: ReadonlySet<AnyStateNode>): string[] {
  const lines = moves.flatMap((move, index) => {
    const reached = move.entered.filter((state) => isLeaf(state) && !hidden.has(state)).map(statePath);
    const arrival = reached.length > 0 ? ` -> ${reached.join(', ')}` : '';
    if (index === 0) return `start${arrival}`;
    const sources = move.taken.map(({ source }) => source);
    if (sources.length === 0) return move.succeeded ? `${statePath(move.succeeded)}: its step succeeds` : [];
    const guarded = move.taken.some(({ guard }) => guard) ? ', if its guard passes' : '';
    const names = sources.map((source) => statePath(source) || '(machine)');
    return `${names.join(', ')}: ${triggerOf(move.event, sources)}${guarded}${arrival}`;
  });
  return lines.map((line, index) => `  ${index + 1}. ${line}`);
}
