import { PROGRAM_ID } from '../../engine/programStep.js';
import type { RunState } from '../../engine/RunState.js';
import type { Board } from '../../steps/Board.js';
import { isRecord } from '../../values/json.js';
import { validatorFor } from '../../values/schema.js';
import { contextsIn } from '../data/contextsIn.js';

const MOST_CARDS = 5000;
const LONGEST_PROBLEM = 500;

const text = { type: 'string' };
const texts = { type: 'array', items: text };
const number = { type: 'number' };

const schema = {
  type: 'object',
  properties: {
    title: text,
    lanes: { type: 'array', items: { type: 'object', properties: { id: text, title: text }, required: ['id'] } },
    cards: {
      type: 'array',
      maxItems: MOST_CARDS,
      items: {
        type: 'object',
        properties: {
          id: text,
          title: text,
          lane: text,
          status: { enum: ['waiting', 'active', 'blocked', 'done', 'dropped'] },
          label: text,
          note: text,
          needs: texts,
          gates: { type: 'object', additionalProperties: { enum: ['open', 'passed', 'failed'] } },
          score: number,
          target: number,
          states: texts,
        },
        required: ['id'],
      },
    },
  },
};

export interface FoundBoard {
  readonly board?: Board;
  /** What the journal puts before the names of its machine's states. */
  readonly prefix?: string;
  readonly problem?: string;
}

/** The board of the outermost machine that has one. A `board` without cards is the program's own business. */
export function findBoard(state: RunState): FoundBoard {
  for (const { actor, context } of contextsIn(state).values()) {
    // A data chart keeps its own context one level down.
    const holders: unknown[] = isRecord(context) ? [context, context.context] : [];
    const board = holders.map((holder) => (isRecord(holder) ? holder.board : undefined)).find(hasCards);
    if (!board) continue;
    const problem = validatorFor(schema)(board)?.slice(0, LONGEST_PROBLEM);
    if (problem) return { problem: `The board in the run's context is not valid: ${problem}. See docs/boards.md.` };
    const names = actor.split('/').filter((name) => name && name !== PROGRAM_ID);
    return { board: board as Board, prefix: names.map((name) => `${name}/`).join('') };
  }
  return {};
}

function hasCards(board: unknown): boolean {
  return isRecord(board) && Array.isArray(board.cards) && board.cards.some(isRecord);
}
