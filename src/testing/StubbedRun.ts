import { leafStates, pendingEffects, runsOnlyOnce, type Work } from '../engine/pendingWork.js';
import { type Decision, decide, type Reply, reply, send } from '../runs/answer.js';
import { pinProgram } from '../runs/effects/pinProgram.js';
import { recordOutcome } from '../runs/effects/recordOutcome.js';
import { type Caller, openOfKind } from '../runs/Run.js';
import { touch } from '../runs/update.js';
import { type View, viewOf } from '../runs/view/view.js';
import type { Json } from '../values/json.js';
import { cloneJson } from '../values/json.js';
import { StepchartError } from '../values/StepchartError.js';
import { quote } from '../values/text.js';
import type { MemoryRun } from './MemoryRun.js';
import type { ProgramFinder } from './openProgram.js';
import { commandEnding, type Stubs, stubbedEnding } from './Stubs.js';
import type { TestRun } from './TestRun.js';

export const tester: Caller = { channel: 'cli', user: 'tester' };

/** Stubs answer at once, so a loop of them would hang the test. */
const MOST_EFFECTS_IN_A_ROW = 2000;

export class StubbedRun implements TestRun {
  /** The ids of the commands and effects that are still running, and of those that a restart has cut off. */
  readonly #running = new Set<number>();
  readonly #cutOff = new Set<number>();
  #notice: string | undefined;

  constructor(
    private readonly memory: MemoryRun,
    private readonly stubs: Stubs,
    private readonly find: ProgramFinder,
  ) {}

  get view(): View {
    return cloneJson(viewOf(this.memory.service, { ...this.memory.run, notice: this.#notice }));
  }

  get states(): string[] {
    return leafStates(this.memory.run.snapshot.state);
  }

  answer(result: unknown, { step }: { step?: number } = {}): Promise<View> {
    return this.#reply({ result: cloneJson(result ?? null) as Json }, step);
  }

  giveUp(error: string, { step }: { step?: number } = {}): Promise<View> {
    return this.#reply({ error }, step);
  }

  approve({ step, choice, note }: { step?: number; choice?: string; note?: string } = {}): Promise<View> {
    return this.#decide({ approved: true, by: 'tester', choice, note }, step);
  }

  reject({ step, note }: { step?: number; note?: string } = {}): Promise<View> {
    return this.#decide({ approved: false, by: 'tester', note }, step);
  }

  async send(event: string, data?: unknown): Promise<View> {
    const { service, run } = this.memory;
    return this.settle((await send(service, run.id, event, cloneJson(data) as Json, tester)).notice);
  }

  async advance(ms: number): Promise<View> {
    const until = this.memory.now + checkedDuration(ms);
    do {
      const { timers, outcome } = this.memory.run.snapshot.state;
      this.memory.now = Math.min(until, (outcome ? undefined : timers[0]?.due) ?? until);
      await this.#work();
    } while (this.memory.now < until);
    return this.settle();
  }

  async restart({ after = 0 } = {}): Promise<View> {
    this.memory.now += checkedDuration(after);
    this.memory.restart();
    for (const id of this.#running) this.#cutOff.add(id);
    this.#running.clear();
    return this.settle();
  }

  async settle(notice?: string): Promise<View> {
    this.#notice = notice;
    await this.#work();
    return this.view;
  }

  async #reply(given: Reply, step = this.#lowest('instruction')): Promise<View> {
    await reply(this.memory.service, this.memory.run.id, step, given, tester);
    return this.settle();
  }

  async #decide(decision: Decision, step = this.#lowest('approval')): Promise<View> {
    await decide(this.memory.service, this.memory.run.id, step, decision, tester);
    return this.settle();
  }

  #lowest(kind: 'instruction' | 'approval'): number {
    return openOfKind(this.memory.run.snapshot.state, kind)[0]?.node.ticket.step ?? this.view.step_no;
  }

  /** Fires the timers that are due, and ends each command and effect by its stub. */
  async #work(): Promise<void> {
    for (let count = 0; ; count++) {
      const { state } = (await touch(this.memory.service, this.memory.run.id)).snapshot;
      const work = pendingEffects(state).find(({ node }) => !this.#running.has(node.ticket.id));
      if (!work) return;
      if (count === MOST_EFFECTS_IN_A_ROW) {
        throw new Error(
          `${count} commands and effects ended in a row, the last in state ${quote(work.node.ticket.state)}. ` +
            'Give the loop an end, or its stub another result.',
        );
      }
      await this.#finish(work);
    }
  }

  async #finish(work: Work): Promise<void> {
    const { service, run } = this.memory;
    const { node } = work;
    const { id } = node.ticket;
    if (node.kind === 'program') {
      const { command, program } = await pinProgram(work, this.find);
      await recordOutcome(service, run.id, { command, pinning: program && [program.bundle] });
      return;
    }
    const ending =
      runsOnlyOnce(node) && this.#cutOff.has(id)
        ? commandEnding(node, { reason: 'interrupted' })
        : await stubbedEnding(this.stubs, node);
    if (ending) await recordOutcome(service, run.id, { command: { type: 'effect', id, ...ending } });
    else this.#running.add(id);
  }
}

function checkedDuration(ms: number): number {
  if (Number.isFinite(ms) && ms >= 0) return ms;
  throw new StepchartError('InvalidArgument', `Time moves by a number of milliseconds, 0 or more, not by ${ms}.`);
}
