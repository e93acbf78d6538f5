import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { effect, type Host } from 'stepchart';
import { listOf, objectOf, string } from '../schemaParts.js';
import { afterAgent, afterChecks, type Change, changesIn, type Ledger } from './Ledger.js';
import { scanTree } from './scanTree.js';

const MOST_CHANGES = 500;

/** What a run keeps of a ledger. The rest is too large for a context, and lies in the scratch folder. */
export interface Tree {
  readonly ledger: string;
  readonly changes: readonly Change[];
  /** With those that `changes` leaves out. */
  readonly total: number;
}

interface Observation {
  readonly since?: string;
  /** Who has been at work since. */
  readonly by: 'agent' | 'checks';
}

function observe({ since, by }: Observation, { workspace, scratch }: Host): Tree {
  const fileOf = (id: string): string => join(scratch, `ledger-${id}`);
  if (since && !existsSync(fileOf(since))) {
    throw new Error("The record of the files as they were is gone, with the run's scratch folder.");
  }
  const earlier: (Ledger & { since?: string }) | undefined = since
    ? deserialize(readFileSync(fileOf(since)))
    : undefined;
  // The state folder may lie in the workspace.
  const runsFolder = join(scratch, '..', '..') + sep;
  const scan = scanTree(workspace, runsFolder, earlier?.scan);
  const ledger = earlier ? (by === 'agent' ? afterAgent : afterChecks)(earlier, scan) : { scan, edited: new Map() };

  const id = randomUUID();
  writeFileSync(fileOf(id), serialize({ ...ledger, since }));
  // A fork may go back to the ledger of any stage. One from just before the checks is done with by the next round.
  if (by === 'agent' && earlier?.since) rmSync(fileOf(earlier.since), { force: true });
  const changes = changesIn(ledger);
  return { ledger: id, changes: changes.slice(0, MOST_CHANGES), total: changes.length };
}

const change = objectOf({
  path: string,
  change: { enum: ['added', 'added empty', 'modified', 'removed'] },
  hash: string,
});

/** Looks at the workspace's files, and says which of them the agent has changed since the first look. */
export const observeTree = effect({
  run: observe,
  schema: objectOf({ ledger: string, changes: listOf(change), total: { type: 'integer' } }),
});
