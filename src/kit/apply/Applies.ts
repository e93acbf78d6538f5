import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { writeAtomically } from '../../project/writeAtomically.js';
import { messageOf } from '../../values/text.js';
import { pathsIn } from '../documents/folders.js';
import { carryOut, sweep, undo, type Write } from './carryOut.js';
import { lock } from './lock.js';
import { Manifest } from './Manifest.js';
import type { Applied } from './Plan.js';
import { APPLIES, hashOf, MANIFEST, type ScopeFiles } from './ScopeFiles.js';

/** One apply as it is stored: all that it takes to finish it, or to take it back. */
export interface ApplyRecord extends Applied {
  readonly version: 1;
  readonly run: string;
  readonly at: string;
  readonly folders: readonly string[];
  readonly undoes?: string;
  readonly writes: readonly Write[];
}

/** The applies of one scope. An apply counts from the moment that `pending.json` is there. */
export class Applies {
  readonly #pending: string;
  readonly #folder: string;

  constructor(readonly scopeFiles: ScopeFiles) {
    this.#pending = scopeFiles.recordAt(`${APPLIES}/pending.json`);
    this.#folder = dirname(this.#pending);
  }

  /** Finishes an apply that a crash cut off. Without one, it touches nothing. */
  recover(): void {
    if (existsSync(this.#pending)) this.exclusively(() => {});
  }

  /** Runs `task` while no other process applies, and no apply is half done. */
  exclusively<T>(task: () => T): T {
    mkdirSync(this.#folder, { recursive: true });
    const unlock = lock(this.scopeFiles.recordAt(`${APPLIES}/lock`));
    try {
      sweep(this.#folder);
      writeAtomically(join(this.#folder, '.gitignore'), '*\n');
      if (existsSync(this.#pending)) this.#resume(recordIn(this.#pending));
      return task();
    } finally {
      unlock();
    }
  }

  /** The ids of the finished applies, the latest first. */
  ids(): string[] {
    return this.#finished().map(idOf);
  }

  read(id: string): ApplyRecord | undefined {
    const file = this.#finished().find((one) => idOf(one) === id);
    return file === undefined ? undefined : recordIn(file);
  }

  commit(record: ApplyRecord): Applied {
    writeAtomically(this.#pending, JSON.stringify(record));
    return this.#finish(record);
  }

  #resume(record: ApplyRecord): void {
    const paths = record.files.map(({ path }) => path);
    this.scopeFiles.admit([...new Set([...paths, ...record.writes.map(({ path }) => path)])], record.folders);
    for (const path of [MANIFEST, ...paths]) sweep(dirname(this.scopeFiles.fileAt(path)));
    this.#finish(record);
  }

  #finish(planned: ApplyRecord): Applied {
    const manifest = new Manifest(this.scopeFiles);
    let record = planned;
    try {
      record = { ...planned, ...carryOut(this.scopeFiles, planned, planned.folders) };
      if (record.writes !== planned.writes) writeAtomically(this.#pending, JSON.stringify(record), { replace: true });
      const managed = record.writes.filter(({ isAside }) => !isAside);
      manifest.record(
        managed.map(({ path, after }) => [path, hashOf(after)]),
        record,
      );
    } catch (error) {
      undo(this.scopeFiles, record.writes, record.folders);
      rmSync(this.#pending);
      throw new Error(`The apply failed, and is undone: ${messageOf(error)}. Fix that, and apply again.`);
    }
    const number = Number.parseInt(basename(this.#finished()[0] ?? '0'), 10) + 1;
    renameSync(this.#pending, join(this.#folder, `${String(number).padStart(6, '0')}-${record.id}.json`));
    return record;
  }

  #finished(): string[] {
    return pathsIn(this.#folder).filter(idOf).reverse();
  }
}

function idOf(file: string): string {
  return /^\d+-(\w+)\.json$/.exec(basename(file))?.[1] ?? '';
}

function recordIn(file: string): ApplyRecord {
  try {
    const record: ApplyRecord = JSON.parse(readFileSync(file, 'utf8'));
    if (record.version === 1 && [record.files, record.writes, record.folders].every(Array.isArray)) return record;
    throw new Error('it is damaged, or from a later Stepchart');
  } catch (error) {
    throw new Error(`The record ${file} cannot be read: ${messageOf(error)}. Look over its files, and delete it.`);
  }
}
