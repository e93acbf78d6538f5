import { REJECT, RESOLVE } from '../steps/inertStep.js';
import type { StepError } from '../steps/stepError.js';
import type { Json } from '../values/json.js';
import { cloneJson } from '../values/json.js';
import { limits } from '../values/limits.js';
import { validatorFor } from '../values/schema.js';
import { quote } from '../values/text.js';
import type { Command, Machines } from './Command.js';
import { createLiveActor, type LiveActor } from './internals.js';
import { actorAt } from './names.js';
import { sendOutsideEvent } from './outsideEvents.js';
import { pendingWork, resultSchemaOf, type Work } from './pendingWork.js';
import { enclosingPrograms, PROGRAM_ID, programError } from './programStep.js';
import type { RunState, StepNode } from './RunState.js';
import type { Session } from './Session.js';
import { validateLeniently } from './validateLeniently.js';

export interface Delivery {
  /** Why a result was refused. */
  readonly refusal?: string;
  /** Set when the run is to end here, whatever its machine would do. */
  readonly abort?: string;
}

export interface Tree {
  readonly session: Session;
  readonly machines: Machines;
  readonly root: LiveActor;
  readonly state: RunState;
}

export const NESTED_TOO_DEEP: StepError = {
  message: `Programs are nested past the limit of ${limits.programLevels} levels. Does one run itself?`,
  reason: 'notStarted',
};

/** Brings a command to the actor that it is for. */
export function deliver(tree: Tree, command: Exclude<Command, { type: 'start' }>): Delivery {
  if (command.type === 'timer') tree.session.timers.fire(command.id);
  else if (command.type === 'event') sendOutsideEvent(tree.root, command.event, command.data);
  else {
    const isTarget = ({ node: { ticket } }: Work): boolean =>
      'step' in command ? ticket.step === command.step : ticket.id === command.id;
    const work = pendingWork(tree.state).find(isTarget);
    const actor = work && actorAt(tree.root, work.path);
    if (!work || !actor) throw new Error(`The ${command.type} is for a step that is not open.`);
    return deliverToStep(tree, actor, work.node, command);
  }
  return {};
}

function deliverToStep(
  tree: Tree,
  actor: LiveActor,
  node: StepNode,
  command: Extract<Command, { type: 'result' | 'error' | 'approval' | 'effect' | 'program' }>,
): Delivery {
  switch (command.type) {
    case 'result':
      return deliverResult(tree.session, actor, node, command.result);
    case 'error':
      return reject(actor, { message: command.error, reason: 'agent' });
    case 'approval': {
      const { note, by, choice } = command;
      if (command.approved) return resolve(actor, { note, by, choice });
      return reject(actor, { message: `Rejected by ${by}${note ? `: ${note}` : '.'}`, reason: 'rejected', note, by });
    }
    case 'effect': {
      if (command.error) return reject(actor, cloneJson(command.error));
      const { schema } = node.options;
      const problems = schema == null ? undefined : validatorFor(schema)(command.output ?? null);
      if (problems === undefined) return resolve(actor, cloneJson(command.output));
      return reject(actor, { message: `The effect's result breaks its schema: ${problems}`, reason: 'invalidResult' });
    }
    case 'program':
      return startProgram(tree, actor, command.bundle, command.params);
  }
}

function deliverResult(session: Session, actor: LiveActor, node: StepNode, result: Json): Delivery {
  const { value, problems: refusal } = validateLeniently(resultSchemaOf(node), result);
  if (refusal === undefined) return resolve(actor, value);

  const { options, ticket } = node;
  const refusals = (ticket.refusals ?? 0) + 1;
  if (options.onInvalid === 'abort') {
    const abort = `The result of step ${ticket.step} was refused: ${refusal}`;
    const [program] = enclosingPrograms(actor);
    if (!program) return { refusal, abort };
    reject(program, programError(program.getSnapshot(), 'aborted', abort));
  } else if (typeof options.maxAttempts === 'number' && refusals >= options.maxAttempts) {
    const message = `No valid result in ${refusals} attempts at ${quote(ticket.state)}. The last was refused: ${refusal}`;
    reject(actor, { message, reason: 'attempts' });
  } else {
    session.notesOn(actor).ticket = { ...ticket, at: session.now, step: ++session.lastStep, refusals, refusal };
  }
  return { refusal };
}

function startProgram({ session, machines }: Tree, actor: LiveActor, bundle: string, params: Json): Delivery {
  if (enclosingPrograms(actor).length >= limits.programLevels) return reject(actor, { ...NESTED_TOO_DEEP });
  const machine = createLiveActor(machines.pinned(bundle), { id: PROGRAM_ID, parent: actor, input: cloneJson(params) });
  actor.getSnapshot().children = { [PROGRAM_ID]: machine };
  session.notesOn(actor).bundle = bundle;
  machine.start();
  return {};
}

function resolve(actor: LiveActor, output: unknown): Delivery {
  actor.send({ type: RESOLVE, data: output });
  return {};
}

function reject(actor: LiveActor, error: StepError): Delivery {
  actor.send({ type: REJECT, data: error });
  return {};
}
