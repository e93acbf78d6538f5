import type { Work } from '../engine/pendingWork.js';
import type { Setback } from '../runs/Unattended.js';
import { type InstructionYield, instructionYield } from '../runs/view/view.js';
import type { Agent } from './agents/Agent.js';
import { agentNamed, chooseAgent } from './agents/chooseAgent.js';
import type { UnattendedRun } from './UnattendedRun.js';

/** An open instruction of an unattended run, with who is to do it and how it has gone so far. */
export interface Errand {
  readonly work: Work;
  readonly instruction: InstructionYield;
  readonly agent: Agent;
  readonly role?: string;
  readonly setback?: Setback;
}

/** Throws if the run's own agent has left its settings, which a migration can bring about. */
export function errandOf({ snapshot: { settings, unattended } }: UnattendedRun, work: Work): Errand {
  const instruction = instructionYield(work);
  const picked = instruction.agent ? agentNamed(instruction.agent, settings) : undefined;
  const { id, state } = work.node.ticket;
  const setback = unattended.setbacks[id];
  return {
    work,
    instruction,
    agent: picked ?? chooseAgent(unattended.agent, settings),
    role: picked ? undefined : instruction.agent,
    setback: unattended.withdrawnIn.includes(state)
      ? { failures: 0, mishaps: 0, ...setback, interrupted: true }
      : setback,
  };
}

export function isBackingOff({ setback }: Errand, now: number): boolean {
  // Either way, so that a clock that went back does not prolong the wait.
  return setback?.last !== undefined && Math.abs(now - setback.last.at) < setback.last.waitMs;
}
