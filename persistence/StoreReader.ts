import type { RunRow, SnapshotRow } from './Store.js';

/** The little that a hook reads of a database, all as of one moment. */
export interface StoreReader {
  readRun(id: string): Promise<RunRow | undefined>;
  /** Newest first. */
  listOpenRuns(project: string, limit: number): Promise<RunRow[]>;
  readSnapshot(runId: string, upTo: number): Promise<SnapshotRow | undefined>;
  readPatches(runId: string, after: number, upTo: number): Promise<string[]>;
  close(): void;
}
