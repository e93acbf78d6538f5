import type { StepNode } from '../../engine/RunState.js';
import type { Json } from '../../values/json.js';
import { quote } from '../../values/text.js';
import type { CommandResult } from '../Stubs.js';

/** A step by its place. Its number would change when an earlier move is left out. */
export interface Target {
  readonly kind: StepNode['kind'];
  readonly state: string;
  /** Among the open steps of that kind and state. */
  readonly nth: number;
}

/** One thing that the world does to a run. `value` is what was made up from a schema. */
export type Move =
  | { readonly type: 'answer' | 'misanswer' | 'return'; readonly at: Target; readonly value: Json }
  | { readonly type: 'giveUp' | 'throw' | 'stub' | 'returnUnknown'; readonly at: Target }
  | { readonly type: 'approve' | 'reject'; readonly at: Target; readonly choice?: string; readonly note: string }
  | { readonly type: 'exit'; readonly at: Target; readonly result: CommandResult }
  | { readonly type: 'send'; readonly event: string; readonly value: Json }
  | { readonly type: 'timer' | 'linger' };

export interface Sequence {
  readonly params: Json;
  readonly moves: readonly Move[];
}

export function describeSequence({ params, moves }: Sequence): string[] {
  return [`start with ${JSON.stringify(params)}`, ...moves.map(describeMove)];
}

function describeMove(move: Move): string {
  const state = 'at' in move ? quote(move.at.state) : '';
  switch (move.type) {
    case 'answer':
    case 'misanswer':
      return `answer ${state} with ${JSON.stringify(move.value)}`;
    case 'giveUp':
      return `give up at ${state}`;
    case 'approve':
    case 'reject': {
      const choice = move.choice === undefined ? '' : ` choosing ${quote(move.choice)}`;
      const note = move.note && ` with the note ${quote(move.note)}`;
      return `${move.type} ${state}${choice}${note}`;
    }
    case 'exit':
      return `the command of ${state} ends with ${JSON.stringify(move.result)}`;
    case 'return':
      return `the effect of ${state} returns ${JSON.stringify(move.value)}`;
    case 'returnUnknown':
      return `the effect of ${state} returns`;
    case 'throw':
      return `the effect of ${state} throws`;
    case 'stub':
      return `the ${move.at.kind} of ${state} ends as its stub says`;
    case 'send':
      return `send ${quote(move.event)} with ${JSON.stringify(move.value)}`;
    case 'timer':
      return 'wait until the next timer fires';
    case 'linger':
      return 'wait until just before the next timer';
  }
}
