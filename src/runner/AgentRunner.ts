import { EventEmitter } from 'node:events';
import { openStep, type Work } from '../engine/pendingWork.js';
import type { Performer } from '../runs/effects/Job.js';
import { LeasedTasks, type Turn } from '../runs/effects/LeasedTasks.js';
import { offeredInstructions } from '../runs/effects/leasedWork.js';
import { ProcessPool } from '../runs/effects/ProcessPool.js';
import { persistently } from '../runs/effects/persistently.js';
import type { Run } from '../runs/Run.js';
import type { Service } from '../runs/Service.js';
import type { Attendant } from '../runs/waiting/watch.js';
import { whereIs } from '../runs/workspace.js';
import { messageOf } from '../values/text.js';
import { type Attempted, attempt } from './attempt.js';
import { type Errand, errandOf, isBackingOff } from './Errand.js';
import { pause } from './pause.js';
import { record } from './record.js';
import { stopFor } from './stopFor.js';
import { isServed, wasHandedOver } from './UnattendedRun.js';

export interface Activity {
  readonly runId: string;
  readonly errand: Errand;
  readonly since: number;
}

/** Gives the instructions of unattended runs to headless agents, each under a lease, as effects are run. */
export class AgentRunner extends EventEmitter<{ start: [Activity]; elsewhere: [Run, Errand] }> implements Attendant {
  /** The agents that work for this process now. */
  readonly active = new Set<Activity>();
  readonly #service: Service;
  readonly #performer: Performer;
  readonly #tasks: LeasedTasks;
  readonly #mostAtOnce: number;
  readonly #stopping = new AbortController();

  /** `mostAtOnce` counts over all runs; each run also has its own `parallel`. */
  constructor(service: Service, mostAtOnce = Number.POSITIVE_INFINITY, performer: Performer = new ProcessPool()) {
    super();
    this.#service = service;
    this.#performer = performer;
    this.#tasks = new LeasedTasks(service);
    this.#mostAtOnce = mostAtOnce;
  }

  isAttending(runId: string): boolean {
    return this.#tasks.hasAnyOf(runId);
  }

  listUnclaimed(): Promise<string[]> {
    return this.#tasks.listUnclaimed('instructions');
  }

  /** Starts an agent on each instruction that is free, or stops the run if it may not go on. */
  async attend(run: Run): Promise<void> {
    const service = this.#service;
    if (!isServed(run) || whereIs(run.snapshot, service.project) !== 'here' || this.#isWindingDown(run)) return;
    if (stopFor(run)) {
      // The agents at work finish first: their answers are paid for.
      if (!this.isAttending(run.id)) await pause(service, run.id, stopFor, { channel: 'runner' });
      return;
    }
    for (const work of offeredInstructions(run.snapshot)) {
      if (this.#stopping.signal.aborted || this.#tasks.size >= this.#mostAtOnce) return;
      const errand = errandOf(run, work);
      if (isBackingOff(errand, service.clock.now())) continue;
      const isElsewhere = await this.#tasks.take(run, work, {
        perform: (turn) => this.#perform(run.id, work, turn),
        followUp: async (next) => {
          await service.effects.attend(next);
          await this.attend(next);
        },
      });
      if (isElsewhere) this.emit('elsewhere', run, errand);
    }
  }

  /** Ends this process's agents and journals them as cut off, leaving their steps for another to take at once. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#tasks.end();
    await this.#performer.close();
  }

  async #perform(id: string, { node }: Work, { wasTakenOver, signal }: Turn): Promise<Run | undefined> {
    const service = this.#service;
    // Read again under the lease: its last holder may have recorded a failure since.
    const run = await service.ledger.load(id);
    const work = openStep(run.snapshot.state, node.ticket.step ?? 0);
    if (!work || !wasHandedOver(run)) return undefined;
    const errand = errandOf(run, work);
    const usage = { agent: errand.agent.name };
    if (wasTakenOver) return this.#record(id, errand, { usage, reason: 'cutOff', message: 'Its runner died.' });
    if (signal.aborted || !isServed(run) || stopFor(run) || isBackingOff(errand, service.clock.now())) return undefined;

    const activity = { runId: id, errand, since: service.clock.now() };
    this.active.add(activity);
    try {
      this.emit('start', activity);
      const attempted = await attempt(service, this.#performer, run, errand, signal).catch(
        (error): Attempted => ({ usage, reason: 'crash', message: `It could not be run: ${messageOf(error)}` }),
      );
      return await this.#record(id, errand, attempted);
    } finally {
      this.active.delete(activity);
    }
  }

  async #record(id: string, errand: Errand, attempted: Attempted): Promise<Run> {
    const save = (): Promise<Run> => record(this.#service, id, errand, attempted);
    // A runner that is stopping still tries once.
    return (await persistently(this.#service, "An agent's answer", this.#stopping.signal, save)) ?? save();
  }

  /** Whether the agent of a withdrawn step is still being ended. The next must not meet it in the same files. */
  #isWindingDown({ id, snapshot }: Run): boolean {
    return [...this.active].some(
      ({ runId, errand }) => runId === id && !openStep(snapshot.state, errand.instruction.step_no),
    );
  }
}
