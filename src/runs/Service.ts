import { join } from 'node:path';
import { PostgresStore } from '../../persistence/postgres/PostgresStore.js';
import type { Store } from '../../persistence/Store.js';
import { DATABASE_FILE } from '../../persistence/Store.js';
import { SqliteStore } from '../../persistence/sqlite/SqliteStore.js';
import type { KeptActors } from '../engine/reuse.js';
import { Catalog } from '../programs/Catalog.js';
import type { SharedTimeLimit } from '../programs/SharedTimeLimit.js';
import type { Project } from '../project/Project.js';
import { heedUserSettings } from '../project/sandboxSwitch.js';
import { SpanRelay } from '../telemetry/tracing/SpanRelay.js';
import { type Clock, systemClock } from './Clock.js';
import { EffectRunner } from './effects/EffectRunner.js';
import type { Performer } from './effects/Job.js';
import { ProcessPool } from './effects/ProcessPool.js';
import { Ledger } from './journal/Ledger.js';

export interface ServiceOptions {
  readonly project: Project;
  readonly store?: Store;
  readonly clock?: Clock;
  readonly catalog?: Catalog;
  readonly performer?: Performer;
  /** Of a server, whose steps may come many at once. */
  readonly timeLimit?: SharedTimeLimit;
  /** Gets what goes wrong in the background, where no caller can be told. */
  readonly log?: (message: string) => void;
}

/** What one process needs to serve runs. It only caches them: any other process can take over at any moment. */
export class Service {
  readonly project: Project;
  readonly store: Store;
  readonly clock: Clock;
  readonly catalog: Catalog;
  readonly ledger: Ledger;
  readonly effects: EffectRunner;
  /** Of the runs in the ledger's cache. */
  readonly keptActors: KeptActors = new WeakMap();
  readonly timeLimit?: SharedTimeLimit;
  readonly log: (message: string) => void;
  readonly #spans: SpanRelay;

  constructor({ project, store, clock, catalog, performer, timeLimit, log }: ServiceOptions) {
    heedUserSettings(project.userSettingsFile);
    this.project = project;
    this.store = store ?? storeOf(project);
    this.clock = clock ?? systemClock;
    this.catalog = catalog ?? new Catalog(project.programFolders);
    this.timeLimit = timeLimit;
    this.log = log ?? ((message) => console.error(`stepchart: ${message}`));
    this.ledger = new Ledger(this.store, this.clock);
    this.effects = new EffectRunner(this, performer ?? new ProcessPool());
    this.#spans = new SpanRelay(project, this.log);
    this.ledger.on('commit', ({ id, row }) => this.#spans.note(id, row.seq));
  }

  /** Ends this process's effects, leaving them for another to take at once. */
  async close(): Promise<void> {
    await this.effects.stop();
    this.#spans.close();
    await this.store.close();
  }
}

export function storeOf({ stateFolder, databaseUrl }: Pick<Project, 'stateFolder' | 'databaseUrl'>): Store {
  return databaseUrl ? new PostgresStore(databaseUrl) : new SqliteStore(join(stateFolder, DATABASE_FILE));
}
