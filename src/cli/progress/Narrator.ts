import { pendingEffects } from '../../engine/pendingWork.js';
import type { Activity, AgentRunner } from '../../runner/AgentRunner.js';
import type { Errand } from '../../runner/Errand.js';
import { entriesOf } from '../../runs/journal/readJournal.js';
import type { Run } from '../../runs/Run.js';
import type { Service } from '../../runs/Service.js';
import { unattendedView } from '../../runs/view/unattendedView.js';
import { plain } from '../../values/plain.js';
import { formatSpending } from '../format/formatSpending.js';
import { color } from '../output.js';
import { narrationOf } from './narrationOf.js';
import type { Screen } from './Screen.js';
import { waitsOf } from './waitsOf.js';

interface Manner {
  /** For a worker, whose lines are about many runs. */
  readonly namesRuns?: boolean;
  readonly asksApprovals?: boolean;
}

const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const LONGEST_LINE = 900;

/** Tells what unattended runs do. It reads their journals, so it also tells what other processes did for them. */
export class Narrator {
  readonly #service: Service;
  readonly #screen: Screen;
  readonly #manner: Manner;
  /** Each run as it was last told of, and what has been said about its waits. */
  readonly #told = new Map<string, { run: Run; waits: readonly string[] }>();
  /** The tickets of the steps that another runner was said to hold. */
  readonly #elsewhere = new WeakSet<object>();
  #telling = Promise.resolve();

  constructor(service: Service, agents: AgentRunner, screen: Screen, manner: Manner) {
    this.#service = service;
    this.#screen = screen;
    this.#manner = manner;
    screen.status = (frame) => this.#status([...agents.active], color.cyan(SPINNER[frame % SPINNER.length]));
    agents.on('start', ({ runId, errand }) => {
      const line = `${labelOf(errand)}: ${errand.agent.name} starts${errand.role ? `, as ${errand.role}` : ''}`;
      this.#queue(async () => this.#say(runId, line, color.dim));
    });
    agents.on('elsewhere', ({ id }, errand) => {
      const { ticket } = errand.work.node;
      if (manner.namesRuns || this.#elsewhere.has(ticket)) return;
      this.#elsewhere.add(ticket);
      this.#say(id, `${labelOf(errand)}: another runner holds it`, color.dim);
    });
  }

  /** Tells what is new in a run. The first time, that is its last entry. */
  follow(run: Run): Promise<void> {
    return this.#queue(() => this.#tell(run));
  }

  idle(): Promise<void> {
    return this.#telling;
  }

  /** Keeps the lines in order. A journal that cannot be read now is told at the next look. */
  #queue(tell: () => Promise<void>): Promise<void> {
    this.#telling = this.#telling.then(tell).catch(() => {});
    return this.#telling;
  }

  async #tell(run: Run): Promise<void> {
    const { id, row, snapshot } = run;
    const told = this.#told.get(id);
    const after = told?.run.row.seq ?? row.seq - 1;
    if (after >= row.seq) return;
    for await (const entry of entriesOf(this.#service.store, id, after, row.seq)) {
      const line = narrationOf(entry, snapshot.unattended);
      const isTrouble = ['refusal', 'error', 'attempt', 'pause'].includes(entry.type) || entry.event.error;
      const subject = entry.type === 'handover' ? `${row.program} ${id}: ` : '';
      if (line) this.#say(id, subject + line, isTrouble ? color.yellow : undefined);
      if (entry.outcome && this.#manner.namesRuns) this.#say(id, `${row.program} ${entry.outcome.status}`, color.bold);
    }
    const waits = waitsOf(run, this.#manner.asksApprovals);
    for (const wait of waits) if (!told?.waits.includes(wait)) this.#say(id, wait);
    // A worker sees runs without end, and hears of each entry only once.
    if (row.ended && this.#manner.namesRuns) this.#told.delete(id);
    else this.#told.set(id, { run, waits });
  }

  #say(id: string, text: string, paint?: (line: string) => string): void {
    const prefix = this.#manner.namesRuns ? `${new Date(this.#service.clock.now()).toISOString()} ${id} ` : '';
    const line = text.replace(/\s+/g, ' ');
    this.#screen.say(prefix + (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line), paint);
  }

  #status(active: readonly Activity[], spinner: string): string[] {
    const busy = (text: string, since: number): string => {
      const seconds = Math.max(Math.floor((this.#service.clock.now() - since) / 1000), 0);
      const elapsed = `${Math.floor(seconds / 60)}:${`${seconds % 60}`.padStart(2, '0')}`;
      return `${spinner} ${plain(text)} ${color.dim(elapsed)}`;
    };
    const lines = active.map(({ errand, since }) => busy(`${labelOf(errand)}: ${errand.agent.name}`, since));
    if (this.#manner.namesRuns) return lines;
    for (const { run } of this.#told.values()) {
      const { state, unattended } = run.snapshot;
      for (const { node } of pendingEffects(state))
        lines.push(busy(`${node.kind} ${node.ticket.state}`, node.ticket.at));
      if (unattended?.spent.attempts) lines.push(color.dim(formatSpending(unattendedView(unattended, state))));
    }
    return lines;
  }
}

function labelOf({ instruction, work }: Errand): string {
  return `step ${instruction.step_no} ${work.node.ticket.state}`;
}
