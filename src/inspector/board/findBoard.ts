import type { ActorPath, RunState } from '../../engine/RunState.js';
import type { Board } from '../../steps/Board.js';
import { fieldsOf, isRecord } from '../../values/json.js';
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

/** `path` is that of the board's machine. */
export type FoundBoard = { readonly board: Board; readonly path: ActorPath } | { readonly problem: string };

/** The board of the outermost machine that has one. A `board` without cards is the program's own business. */
export function findBoard(state: RunState): FoundBoard | undefined {
  for (const { path, context } of contextsIn(state)) {
    // A data chart keeps its own context one level down.
    const board = [context, fieldsOf(context).context].map((holder) => fieldsOf(holder).board).find(hasCards);
    if (!board) continue;
    const problem = validatorFor(schema)(board)?.slice(0, LONGEST_PROBLEM);
    if (problem) return { problem: `The board in the run's context is not valid: ${problem}. See docs/boards.md.` };
    return { board: board as Board, path };
  }
  return undefined;
}

function hasCards(board: unknown): boolean {
  return isRecord(board) && Array.isArray(board.cards) && board.cards.some(isRecord);
}
