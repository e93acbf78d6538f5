import { StoreFailure } from '../../persistence/Store.js';
import { pendingWork } from '../engine/pendingWork.js';
import type { Caller, Run } from '../runs/Run.js';
import type { Service } from '../runs/Service.js';
import { Follower } from '../runs/waiting/Follower.js';
import { whereIs } from '../runs/workspace.js';
import type { AgentRunner } from './AgentRunner.js';
import { pause } from './pause.js';
import { isServed } from './UnattendedRun.js';

interface Options {
  /** Stops the run, and ends its agents. */
  readonly signal: AbortSignal;
  readonly caller: Caller;
  /** Called after each change, and about ten times a second. */
  onLook?(run: Run): Promise<void>;
}

/** Serves one unattended run, with its timers and effects, until it has ended or cannot go on. */
export async function seeThrough(service: Service, agents: AgentRunner, id: string, options: Options): Promise<Run> {
  const { signal, caller, onLook } = options;
  const { effects } = service;
  const follower = new Follower(service, id);
  let trouble: string | undefined;
  try {
    while (!signal.aborted) {
      try {
        const { run, isFresh } = await follower.look();
        await onLook?.(run);
        if (!canGoOn(service, run) && !agents.isAttending(id) && !effects.isAttending(id)) break;
        if (isFresh) for (const attendant of [effects, agents]) await attendant.attend(run);
        trouble = undefined;
      } catch (error) {
        // Agents may be in the middle of their work, so a locked or full disk is waited out.
        if (!(error instanceof StoreFailure)) throw error;
        if (trouble !== error.message) service.log(`The run waits for the database. ${error.message}`);
        trouble = error.message;
      }
      await follower.pause();
    }
    // Before the leases are let go of, so that no worker takes up what the user has just stopped.
    if (signal.aborted)
      await pause(service, id, () => ({ reason: 'interrupted', message: 'It was interrupted.' }), caller);
  } finally {
    follower.close();
    await Promise.all([agents.stop(), effects.stop()]);
  }
  const run = await service.ledger.load(id);
  await onLook?.(run);
  return run;
}

function canGoOn({ project }: Service, run: Run): boolean {
  const { state } = run.snapshot;
  const awaited = pendingWork(state).length + state.timers.length + Object.keys(state.awaited).length;
  return isServed(run) && awaited > 0 && whereIs(run.snapshot, project) === 'here';
}
