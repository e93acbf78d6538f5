import { randomUUID } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Writes a file so that no reader, and no crash, sees half of it. Gives false if it is there and `replace` is not set. */
export function writeAtomically(
  file: string,
  content: string | Buffer,
  { replace = false, flush = true } = {},
): boolean {
  mkdirSync(dirname(file), { recursive: true });
  const draft = join(dirname(file), `.${randomUUID()}.tmp`);
  try {
    writeFileSync(draft, content, { flush, mode: replace ? statSync(file).mode : undefined });
    if (!replace) return create(draft, file);
    renameSync(draft, file);
    return true;
  } finally {
    rmSync(draft, { force: true });
  }
}

/** A link, unlike a rename, fails when the name is taken. Some file systems have no links. */
function create(draft: string, file: string): boolean {
  try {
    linkSync(draft, file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST' || existsSync(file)) return false;
    renameSync(draft, file);
  }
  return true;
}
