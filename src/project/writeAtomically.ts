import {
  chmodSync,
  chownSync,
  existsSync,
  linkSync,
  mkdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';

interface WriteOptions {
  /** A file that is there is replaced, and keeps its mode and owner. A link is replaced, and not followed. */
  readonly replace?: boolean;
  /** Whether to wait for the disk. */
  readonly flush?: boolean;
  /** A new file, and the folders that are made for it, are the user's alone. */
  readonly isPrivate?: boolean;
}

/** Writes a file so that no reader, and no crash, sees half of it. Gives false if it is there and is not to be replaced. */
export function writeAtomically(
  file: string,
  content: string | Buffer,
  { replace = false, flush = true, isPrivate = false }: WriteOptions = {},
): boolean {
  mkdirSync(dirname(file), { recursive: true, mode: isPrivate ? 0o700 : undefined });
  const old = replace ? statSync(file, { throwIfNoEntry: false }) : undefined;
  const draft = join(dirname(file), `.${crypto.randomUUID()}.tmp`);
  try {
    writeFileSync(draft, content, { flush, mode: old || isPrivate ? 0o600 : undefined });
    if (old) chmodSync(draft, old.mode);
    if (old && process.getuid?.() === 0) chownSync(draft, old.uid, old.gid);
    if (!replace) return create(draft, file);
    renameSync(draft, file);
    return true;
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Whether a file's name is that of a draft, which a kill in the middle of a write leaves behind. */
export function isDraft(name: string): boolean {
  return /^\.[\da-f-]{36}\.tmp$/.test(name);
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
