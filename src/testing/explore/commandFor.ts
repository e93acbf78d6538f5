import type { Command } from '../../engine/Command.js';
import { pendingWork, resultSchemaOf } from '../../engine/pendingWork.js';
import type { RunState, StepNode } from '../../engine/RunState.js';
import { getOwn, type Json } from '../../values/json.js';
import { validatorFor } from '../../values/schema.js';
import { commandEnding, type Stubs, stubbedEnding } from '../Stubs.js';
import { itemsOf, objectOf } from '../values/jsonParts.js';
import { GIVEN_UP } from './faultOf.js';
import type { Move, Target } from './Move.js';

function stepAt(state: RunState, at: Target): StepNode | undefined {
  return pendingWork(state).filter(({ node }) => node.kind === at.kind && node.ticket.state === at.state)[at.nth]?.node;
}

/** A move as a command for the engine, or undefined if it cannot be made here, as in a sequence that was shrunk. */
export async function commandFor(move: Move, state: RunState, stubs: Stubs): Promise<Command | undefined> {
  const fits = (schema: Json | undefined, value: Json): boolean =>
    schema !== undefined && validatorFor(schema ?? true)(value) === undefined;
  if (move.type === 'send') {
    const { event, value } = move;
    return fits(getOwn(state.awaited, event), value) ? { type: 'event', event, data: value } : undefined;
  }
  if (!('at' in move)) return state.timers[0] && { type: 'timer', id: state.timers[0].id };

  const node = stepAt(state, move.at);
  if (!node) return undefined;
  const { id, step = 0 } = node.ticket;
  switch (move.type) {
    case 'answer':
    case 'misanswer':
      if (fits(resultSchemaOf(node), move.value) !== (move.type === 'answer')) return undefined;
      return { type: 'result', step, result: move.value };
    case 'giveUp':
      return { type: 'error', step, error: GIVEN_UP };
    case 'approve':
    case 'reject': {
      const { choice = null, note } = move;
      const approved = move.type === 'approve';
      const choices = itemsOf(objectOf(node.input).choices);
      if (approved && (choices.length > 0 ? !choices.includes(choice) : choice !== null)) return undefined;
      return { type: 'approval', step, approved, by: 'tester', note, choice };
    }
    case 'exit':
      return { type: 'effect', id, ...commandEnding(node, move.result) };
    case 'return':
      return fits(node.options.schema, move.value) ? { type: 'effect', id, output: move.value } : undefined;
    case 'returnUnknown':
      return { type: 'effect', id };
    case 'throw':
      return { type: 'effect', id, error: { message: GIVEN_UP, reason: 'threw', name: 'Error' } };
    case 'stub': {
      const ending = await stubbedEnding(stubs, node);
      return ending && { type: 'effect', id, ...ending };
    }
  }
}
