import type { Store } from '../../persistence/Store.js';
import type { KeptActors } from '../engine/reuse.js';
import type { SharedTimeLimit } from '../programs/SharedTimeLimit.js';
import type { Project } from '../project/Project.js';
import type { Clock } from './Clock.js';
import type { Ledger } from './journal/Ledger.js';
import type { Remote } from './remote/Remote.js';

/** As much of a Service as it takes to answer a run, fire its timers and show it. The test kit has one in memory. */
export interface CoreService {
  readonly project: Pick<Project, 'stateFolder' | 'host' | 'databaseUrl'>;
  readonly clock: Pick<Clock, 'now'>;
  readonly store: Pick<Store, 'readBundle'>;
  readonly ledger: Pick<Ledger, 'load' | 'append'> & Partial<Pick<Ledger, 'lastSeen'>>;
  readonly keptActors?: KeptActors;
  readonly timeLimit?: SharedTimeLimit;
  /** Whom it serves, if that is a caller over HTTP. */
  readonly remote?: Remote;
}
