import { existsSync } from 'node:fs';
import { version } from '../../project/installation.js';
import { parseJsonFile } from '../../project/parseJsonFile.js';
import { readText } from '../../project/readText.js';
import { writeAtomically } from '../../project/writeAtomically.js';
import { fieldsOf, isRecord } from '../../values/json.js';
import { messageOf } from '../../values/text.js';
import type { Decision } from './Plan.js';
import { MANIFEST, type ScopeFiles } from './ScopeFiles.js';

const VERSION = 1;

interface Entry {
  readonly relative_path: string;
  readonly last_applied_hash: string;
  readonly [key: string]: unknown;
}

/** Which files were put there by an apply, and with what content. */
export class Manifest {
  readonly #file: string;
  readonly #entries: Map<string, Entry>;

  constructor(scopeFiles: ScopeFiles) {
    this.#file = scopeFiles.recordAt(MANIFEST);
    const entries = existsSync(this.#file) ? entriesIn(this.#file) : [];
    this.#entries = new Map(entries.map((entry) => [entry.relative_path, entry]));
  }

  /** `found` is the hash of what is at the path now, and `text` what is to be there. */
  decide(path: string, found: string | null, text: string | null): Decision {
    const managed = this.#entries.get(path)?.last_applied_hash;
    if (found !== null && managed === undefined) return 'conflict-unmanaged-existing';
    if (found !== null && managed !== found) return 'conflict-managed-drift';
    if (text === null) return 'delete';
    return found === null ? 'create' : 'update';
  }

  /** A null hash takes the file off the list. */
  record(hashes: readonly (readonly [string, string | null])[], { at, run }: { at: string; run: string }): void {
    for (const [path, hash] of hashes) {
      const stamp = { last_applied_at: at, last_run_id: run, producer_version: version };
      if (hash === null) this.#entries.delete(path);
      else this.#entries.set(path, { relative_path: path, last_applied_hash: hash, ...stamp });
    }
    const entries = [...this.#entries.keys()].sort().map((path) => this.#entries.get(path));
    const text = `${JSON.stringify({ manifest_version: VERSION, entries }, null, 2)}\n`;
    writeAtomically(this.#file, text, { replace: true });
  }
}

function entriesIn(file: string): Entry[] {
  const damaged = (cause: string): Error =>
    new Error(
      `The list of managed files is damaged, so no file is changed. ${cause} ` +
        'Fix it, or restore it from version control. If you delete it, every existing file counts as yours.',
    );
  let value: unknown;
  try {
    value = parseJsonFile(readText(file), file).value;
  } catch (error) {
    throw damaged(messageOf(error));
  }
  const { manifest_version: stated, entries } = fieldsOf(value);
  if (typeof stated === 'number' && stated > VERSION) {
    throw new Error(`${file} has version ${stated}, and this Stepchart knows ${VERSION}. Update Stepchart.`);
  }
  if (stated === VERSION && Array.isArray(entries) && entries.every(isEntry)) return entries;
  throw damaged(`${file} needs a manifest_version, and entries with a relative_path and a last_applied_hash.`);
}

function isEntry(value: unknown): value is Entry {
  return isRecord(value) && typeof value.relative_path === 'string' && typeof value.last_applied_hash === 'string';
}
