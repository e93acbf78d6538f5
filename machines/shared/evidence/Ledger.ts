import { posix } from 'node:path';
import { EMPTY, type Scan } from './scanTree.js';

/** Who changed which file, from scans taken just before and just after each round of checks. */
export interface Ledger {
  readonly scan: Scan;
  /** The files that changed between rounds, each with its hash from before that; undefined if it was new. */
  readonly edited: ReadonlyMap<string, string | undefined>;
  /** What the checks did in the round that came before any work, and in the latest. */
  readonly firstRound?: Round;
  readonly lastRound?: Round;
}

interface Round {
  readonly created: ReadonlySet<string>;
  readonly altered: ReadonlySet<string>;
  /** With the same bytes or others. */
  readonly written: ReadonlySet<string>;
}

export interface Change {
  readonly path: string;
  readonly change: 'added' | 'added empty' | 'modified' | 'removed';
  readonly hash: string;
}

export function afterAgent(ledger: Ledger, scan: Scan): Ledger {
  const edits = differing(ledger.scan, scan, 'hash').map((path) => [path, ledger.scan.files.get(path)?.hash] as const);
  return { ...ledger, scan, edited: new Map([...edits, ...ledger.edited]) };
}

export function afterChecks(ledger: Ledger, scan: Scan): Ledger {
  const altered = differing(ledger.scan, scan, 'hash');
  const round = {
    created: new Set(altered.filter((path) => !ledger.scan.files.has(path))),
    altered: new Set(altered),
    written: new Set(differing(ledger.scan, scan, 'stamp')),
  };
  return { ...ledger, scan, firstRound: ledger.firstRound ?? round, lastRound: round };
}

/** The agent's changes that still stand, by path. */
export function changesIn(ledger: Ledger): Change[] {
  const isOutput = outputTest(ledger);
  return [...ledger.edited.keys()].sort().flatMap((path): Change[] => {
    const [before, hash] = [ledger.edited.get(path), ledger.scan.files.get(path)?.hash];
    if (before === hash || isOutput(path)) return [];
    if (hash === undefined) return [{ path, change: 'removed', hash: '' }];
    return [{ path, change: before ? 'modified' : hash === EMPTY ? 'added empty' : 'added', hash }];
  });
}

/**
 * The agent runs the checks too, so what they write also turns up between rounds. A file that they only rewrite
 * after the agent has, as a formatter does, is still the agent's.
 */
function outputTest({ edited, firstRound, lastRound }: Ledger): (path: string) => boolean {
  if (!firstRound || !lastRound) return () => false;
  const kindOf = (path: string): string => `${posix.dirname(path)}/*${posix.extname(path)}`;
  const firstKinds = new Set([...firstRound.created].map(kindOf));
  // Such as reports with the time in their names.
  const namedAnew = new Set([...lastRound.created].map(kindOf).filter((kind) => firstKinds.has(kind)));
  return (path) =>
    firstRound.created.has(path) ||
    (firstRound.altered.has(path) && lastRound.written.has(path)) ||
    (edited.get(path) === undefined && namedAnew.has(kindOf(path)));
}

function differing(before: Scan, after: Scan, key: 'hash' | 'stamp'): string[] {
  const paths = new Set([...before.files.keys(), ...after.files.keys()]);
  return [...paths].filter((path) => before.files.get(path)?.[key] !== after.files.get(path)?.[key]);
}
