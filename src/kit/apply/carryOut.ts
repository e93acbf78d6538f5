import { chmodSync, existsSync, readdirSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { isDraft, writeAtomically } from '../../project/writeAtomically.js';
import type { AppliedFile, Decision } from './Plan.js';
import { isWithin, type ScopeFiles } from './ScopeFiles.js';

/** Null stands for no file. */
export interface Write {
  readonly path: string;
  readonly before: string | null;
  readonly after: string | null;
  /** A candidate beside the user's file, which the manifest does not list. */
  readonly isAside?: true;
}

export interface Work {
  readonly files: readonly AppliedFile[];
  readonly writes: readonly Write[];
}

/** Makes the writes that are not yet made. A file that was edited since a crash becomes a conflict after all. */
export function carryOut(scopeFiles: ScopeFiles, work: Work, folders: readonly string[]): Work {
  let { files, writes } = work;
  for (const write of work.writes) {
    if (make(scopeFiles, write)) continue;
    const decision = write.before === null ? 'conflict-unmanaged-existing' : 'conflict-managed-drift';
    const instead = putAside(scopeFiles, write.path, decision, write.after);
    for (const aside of instead.writes) make(scopeFiles, aside);
    writes = [...writes.filter((other) => other !== write), ...instead.writes];
    files = files.flatMap((file) => (file.path === write.path ? instead.files : file));
  }
  removeEmptyFolders(scopeFiles, writes, folders);
  return { files, writes };
}

export function undo(scopeFiles: ScopeFiles, writes: readonly Write[], folders: readonly string[]): void {
  for (const { path, before, after } of writes.toReversed()) {
    if (scopeFiles.holds(path, after)) make(scopeFiles, { path, before: after, after: before });
  }
  removeEmptyFolders(scopeFiles, writes, folders);
}

/** The ending keeps the candidate from being loaded as a program, a command or a subagent. */
export function putAside(scopeFiles: ScopeFiles, path: string, decision: Decision, text: string | null): Work {
  if (text === null) return { files: [{ path, decision }], writes: [] };
  for (let count = 1; ; count++) {
    const aside = `${path}.candidate${count > 1 ? `-${count}` : ''}`;
    const files = [{ path, decision, aside }];
    if (scopeFiles.holds(aside, text)) return { files, writes: [] };
    if (scopeFiles.holds(aside, null))
      return { files, writes: [{ path: aside, before: null, after: text, isAside: true }] };
  }
}

/** Removes the drafts that a kill left behind in the middle of an atomic write. */
export function sweep(folder: string): void {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  for (const name of names) if (isDraft(name)) rmSync(join(folder, name), { force: true });
}

/** A file is replaced by a rename and never written into, so its other hard links keep their content. */
function make(scopeFiles: ScopeFiles, { path, before, after, isAside }: Write): boolean {
  const file = scopeFiles.fileAt(path);
  if (!scopeFiles.holds(path, after)) {
    if (!scopeFiles.holds(path, before)) return false;
    if (after === null) rmSync(file);
    else if (!writeAtomically(file, after, { replace: before !== null })) return false;
  }
  if (after?.startsWith('#!') && !before?.startsWith('#!') && !isAside) chmodSync(file, statSync(file).mode | 0o100);
  return true;
}

/** The allowed folders themselves stay, since clients watch them. */
function removeEmptyFolders(scopeFiles: ScopeFiles, writes: readonly Write[], folders: readonly string[]): void {
  for (const { path } of writes) {
    for (let folder = posix.dirname(path); isWithin(folder, folders); folder = posix.dirname(folder)) {
      const place = scopeFiles.fileAt(folder);
      if (existsSync(place) && readdirSync(place).length === 0) rmdirSync(place);
    }
  }
}
