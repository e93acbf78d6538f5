import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { BadFile, readText } from '../../project/readText.js';
import type { FileProblem } from '../../steps/Host.js';
import { limits, mebibytes } from '../../values/limits.js';

export interface FolderContent {
  /** The text of each file, by its path in the folder, with `/`. */
  readonly files: Record<string, string>;
  readonly problems: FileProblem[];
}

const MOST_ENTRIES = 1000;
/** What tools leave behind. */
const LITTER = /^(\.git|\.DS_Store|Thumbs\.db|node_modules|__pycache__|\.(pytest|mypy|ruff)_cache)$/;

export function readFolder(root: string): FolderContent {
  const texts: [string, string][] = [];
  const problems: FileProblem[] = [];
  let [entries, bytes] = [0, 0];
  const folders = existsSync(root) ? [''] : [];
  for (const folder of folders) {
    for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
      if (LITTER.test(entry.name)) continue;
      const [path, file] = [folder + entry.name, join(root, folder, entry.name)];
      try {
        if (entry.isSymbolicLink()) throw new BadFile({ file, message: 'This is a link. Put a real file there.' });
        if (entry.isDirectory()) folders.push(`${path}/`);
        else {
          const text = readText(file);
          texts.push([path, text]);
          bytes += Buffer.byteLength(text);
        }
      } catch (error) {
        if (!(error instanceof BadFile)) throw error;
        problems.push(error.problem);
      }
      if (++entries > MOST_ENTRIES || bytes > limits.fileBytes) {
        const message = `The folder holds over ${MOST_ENTRIES} files or ${mebibytes(limits.fileBytes)}. Leave some out.`;
        return { files: {}, problems: [{ file: root, message }] };
      }
    }
  }
  return { files: Object.fromEntries(texts.sort(([a], [b]) => (a < b ? -1 : 1))), problems };
}
