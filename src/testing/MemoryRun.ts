import { randomUUID } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { emptyState } from '../engine/RunState.js';
import type { Bundle } from '../programs/Bundle.js';
import type { Program } from '../programs/Program.js';
import type { CoreService } from '../runs/CoreService.js';
import type { Change } from '../runs/journal/entries.js';
import type { Run, Snapshot } from '../runs/Run.js';
import { pinOf } from '../runs/start.js';
import { throughJson } from './throughJson.js';

export const START_TIME = Date.parse('2030-01-01T00:00:00Z');

/** Holds one run in memory, for the functions of `src/runs/` that answer it, fire its timers and show it. */
export class MemoryRun {
  now = START_TIME;
  run: Run;
  readonly service: CoreService;
  readonly #bundles = new Map<string, Bundle>();

  constructor(program: Program) {
    const snapshot: Snapshot = {
      program: pinOf(program),
      settings: { checks: {}, agents: {}, headlessApprovals: false },
      project: 'test',
      workspace: process.cwd(),
      closed: false,
      startedAt: this.now,
      changedAt: this.now,
      state: emptyState,
    };
    this.run = { id: '0000000000000001', row: { seq: 0 } as Run['row'], snapshot };
    this.service = {
      // Nothing is written there but a view that is too long for a client, which names its file.
      project: { stateFolder: join(tmpdir(), `stepchart-test-${randomUUID()}`), host: 'test' },
      clock: { now: () => this.now },
      store: { readBundle: async (hash: string) => this.#bundles.get(hash) },
      ledger: { load: async () => this.run, append: async (_: Run, change: Change) => this.append(change) },
    };
  }

  append({ snapshot, bundles = [] }: Change): Run {
    for (const bundle of bundles) this.#bundles.set(bundle.hash, bundle);
    this.run = { ...this.run, row: { ...this.run.row, seq: this.run.row.seq + 1 }, snapshot };
    return this.run;
  }

  restart(): void {
    this.run = { ...this.run, snapshot: throughJson(this.run.snapshot) };
  }
}
