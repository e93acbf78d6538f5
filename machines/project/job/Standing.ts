import type { BoardCard } from 'stepchart';
import type { Hashes } from '../files/look.js';

export type Status = 'waiting' | 'running' | 'done' | 'blocked' | 'skipped' | 'cancelled';
export type Gate = 'inputs' | 'truth' | 'reward';

/** All that the project keeps of a job. */
export interface Standing {
  readonly status: Status;
  /** What a running job is doing. */
  readonly phase?: string;
  /** It has passed its gates, and is done again only if its files turn out to be amiss. */
  readonly hasPassed: boolean;
  readonly gates: Required<BoardCard>['gates'];
  readonly iterations: number;
  readonly reopened: number;
  readonly score?: number;
  /** Its inputs as it worked from them. */
  readonly hashes: Hashes;
  /** Why it went back, is blocked or was dropped; or what it left unmet. */
  readonly note: string;
  /** The agent's own account of its work. */
  readonly report: string;
  /** The ids of the lessons that it proposed. */
  readonly lessons: readonly string[];
}

export const unstarted: Standing = {
  status: 'waiting',
  hasPassed: false,
  gates: { inputs: 'open', truth: 'open', reward: 'open' },
  iterations: 0,
  reopened: 0,
  hashes: [],
  note: '',
  report: '',
  lessons: [],
};

/** How a job tells the project of each move. The last has the status `done` or `blocked`. */
export interface JobMoved {
  readonly type: 'job.moved';
  readonly id: string;
  readonly standing: Standing;
}
