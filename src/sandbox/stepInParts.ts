import type { Command, TakenTransition } from '../engine/Command.js';
import { NESTED_TOO_DEEP } from '../engine/deliver.js';
import { Fault } from '../engine/Fault.js';
import { pendingWork, type Work } from '../engine/pendingWork.js';
import type { Outcome, RunState } from '../engine/RunState.js';
import { end, refresh, type Stepped, step, withdrawnBy } from '../engine/step.js';
import type { LoadedBundle } from '../programs/loadBundle.js';
import { TimeLimitPassed, withTimeLimit } from '../programs/withTimeLimit.js';
import type { RunCode } from '../runs/pinned/RunCode.js';
import { stepError } from '../steps/stepError.js';
import { deepFreeze, fieldsOf, getOwn, type Json } from '../values/json.js';
import { limits } from '../values/limits.js';
import { StepchartError } from '../values/StepchartError.js';
import { messageOf } from '../values/text.js';
import { forged } from './forged.js';
import { withAdvice } from './Guest.js';
import { machinesOfPart } from './machinesOfPart.js';
import { Part, runningSteps, withPinned } from './Part.js';
import { breachAt } from './stepRules.js';

/**
 * Does what the engine's `step` does, for a run that has a sandboxed program in it. Each program takes the command in
 * its own part of the run: a trusted one here, another in its realm. Throws a Fault to fail the run.
 */
export async function stepInParts(code: RunCode, before: RunState, command: Command, now: number): Promise<Stepped> {
  const transitions: TakenTransition[] = [];
  const bundleOf = (part: Part): LoadedBundle => code.bundle(part.step?.node.bundle);
  let state = before;
  let refusal: string | undefined;

  /** Gives an outcome if the run is cut short, and so keeps its last good state. */
  async function advance(part: Part, given: Command): Promise<Outcome | undefined> {
    const { machine, sandbox } = bundleOf(part);
    const [own, holding] = [part.cut(), part.step];
    const stepped = sandbox
      ? await sandbox.guest.step(own, given, now, holding !== undefined)
      : withTimeLimit(() => step(machinesOfPart(machine, holding !== undefined, code.locate), own, given, now));
    const { outcome, root } = stepped.state;
    refusal ??= stepped.refusal;
    transitions.push(...stepped.transitions.filter(({ actor }) => !holding || actor !== undefined));
    if (outcome?.status === 'failed') return { ...outcome, message: withAdvice(outcome.message) };
    if (outcome && holding) {
      if (outcome.status !== 'completed') throw forged('it ends the program above it');
      const { output = {}, error } = fieldsOf(outcome.summary);
      state = part.leave(stepped.state);
      const ending = error === undefined ? { output: output as Json } : { error: stepError(error) };
      return advance(Part.holding(state, holding.path), { type: 'effect', id: holding.node.ticket.id, ...ending });
    }
    if (outcome && !root?.status) return outcome;
    const breach =
      sandbox &&
      pendingWork(stepped.state)
        .map(({ node }) => breachAt(node))
        .find(Boolean);
    if (breach) throw new Fault('NotAllowed', breach);
    state = outcome ? stepped.state : part.join(stepped.state);
    return undefined;
  }

  async function deliver(): Promise<Outcome | undefined> {
    if (command.type === 'start') return advance(new Part(state), command);
    if (command.type === 'event') return broadcast(command);
    if (command.type === 'timer')
      return advance(Part.holding(state, state.timers.find(({ id }) => id === command.id)?.source ?? []), command);
    const isTarget = ({ node: { ticket } }: Work): boolean =>
      'step' in command ? ticket.step === command.step : ticket.id === command.id;
    const work = pendingWork(state).find(isTarget);
    const part = Part.holding(state, work?.path ?? []);
    if (command.type !== 'program' || !work) return advance(part, command);
    if (levelsAbove(state, work) >= limits.programLevels)
      return advance(part, { type: 'effect', id: command.id, error: NESTED_TOO_DEEP });
    state = withPinned(state, work, command.bundle);
    return advance(new Part(state, runningStep(state, command.id)), command);
  }

  async function broadcast(event: Extract<Command, { type: 'event' }>): Promise<Outcome | undefined> {
    const takers = [undefined, ...runningSteps(state)].filter(
      (one) => getOwn(code.bundle(one?.node.bundle).machine.root.meta?.events ?? {}, event.event) !== undefined,
    );
    // The engine refuses such an event before any of a program's code is called.
    if (takers.length === 0) return withTimeLimit(() => step(code, state, event, now)).state.outcome;
    for (const taker of takers) {
      const holding = taker && runningStep(state, taker.node.ticket.id);
      const outcome = state.outcome || (taker && !holding) ? undefined : await advance(new Part(state, holding), event);
      if (outcome) return outcome;
    }
    return undefined;
  }

  try {
    const cutShort = await deliver();
    if (cutShort) return { ...end(before, cutShort), refusal };
    if (state.outcome) {
      const { withdrawn: _, ...outcome } = state.outcome;
      const withdrawn = withdrawnBy(before, 'step' in command ? command.step : undefined);
      return { state: deepFreeze({ ...state, outcome: { ...outcome, ...withdrawn } }), transitions, refusal };
    }
    // Restoring the whole run, on machines without code, shows that it fits its programs and has not stalled.
    return { state: withTimeLimit(() => refresh(code, state, now)), transitions, refusal };
  } catch (error) {
    if (error instanceof TimeLimitPassed)
      throw new Fault(
        'Timeout',
        `${error.message} The sandbox stopped it. End the loop, or do less in one transition.`,
      );
    if (error instanceof Fault || error instanceof StepchartError) throw error;
    throw new Fault('RestoreFailed', `The sandbox could not go on with the program: ${messageOf(error)}`);
  }
}

function runningStep(state: RunState, id: number): Work | undefined {
  return runningSteps(state).find(({ node }) => node.ticket.id === id);
}

function levelsAbove(state: RunState, { path }: Work): number {
  const { step: above } = Part.holding(state, path);
  return above ? 1 + levelsAbove(state, above) : 0;
}
