import type { RunRow } from '../../persistence/Store.js';
import { pendingEffects, pendingWork, type Work } from '../engine/pendingWork.js';
import type { RunState } from '../engine/RunState.js';
import type { Settings } from '../steps/Host.js';
import { isoTime } from '../values/isoTime.js';
import type { Unattended } from './Unattended.js';

/** All that is stored about a run at one journal entry. It is frozen JSON, and part of the stored format. */
export interface Snapshot {
  readonly program: { readonly name: string; readonly file: string; readonly bundle: string };
  readonly settings: Settings;
  readonly project: string;
  /** The folder that the run works in. */
  readonly workspace: string;
  /** The machine that has that folder. It is recorded only on PostgreSQL. */
  readonly host?: string;
  readonly closed: boolean;
  readonly startedAt: number;
  /** When `state` last changed. */
  readonly changedAt: number;
  readonly state: RunState;
  /** Set once `stepchart run` has handed the run to headless agents. */
  readonly unattended?: Unattended;
}

export interface Run {
  readonly id: string;
  readonly row: RunRow;
  readonly snapshot: Snapshot;
  /** Something that the caller should know about its own call. It is not stored. */
  readonly notice?: string;
}

/** Who did something, and by which way. */
export interface Caller {
  readonly channel: 'mcp' | 'elicitation' | 'cli' | 'inspector' | 'timer' | 'effect' | 'runner';
  /** The name that an MCP client gave itself, or that of the runner's agent. */
  readonly client?: string;
  readonly user?: string;
  /** Set for a caller over HTTP, whose `user` is the name of its token. */
  readonly remote?: true;
  /** Set when something that is meant for a person was done without a terminal. */
  readonly headless?: boolean;
}

export type Status = 'awaiting_result' | 'running' | 'waiting' | 'completed' | 'aborted' | 'failed';

export function openOfKind(state: RunState, kind: 'instruction' | 'approval'): Work[] {
  return pendingWork(state).filter(({ node }) => node.kind === kind);
}

/** Where a run stands, as both its view and its row in a list say it. */
export function standingOf({ state, changedAt }: Snapshot): { status: Status; stepNo: number; yieldedAt: string } {
  const work = pendingWork(state);
  const instruction = work.find(({ node }) => node.kind === 'instruction')?.node.ticket;
  const isRunning = pendingEffects(state).length > 0;
  return {
    status: state.outcome?.status ?? (instruction ? 'awaiting_result' : isRunning ? 'running' : 'waiting'),
    stepNo: instruction?.step ?? work[0]?.node.ticket.step ?? state.lastStep,
    yieldedAt: isoTime(instruction?.at ?? changedAt),
  };
}

export function isOverdue({ snapshot: { closed, state } }: Run, now: number): boolean {
  return !closed && !state.outcome && (state.timers[0]?.due ?? Number.POSITIVE_INFINITY) <= now;
}
