import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { effect } from 'stepchart';

/** Fails unless the file that is said to hold the draft is there, and is not empty. */
export const findDraft = effect({
  run: ({ path }: { path?: string }, { workspace }): void => {
    if (path === undefined) return;
    const stats = statSync(resolve(workspace, path), { throwIfNoEntry: false });
    if (stats?.isFile() && stats.size > 0) return;
    throw new Error(`Stepchart found no draft: ${JSON.stringify(path)} is missing, empty or not a file.`);
  },
});
