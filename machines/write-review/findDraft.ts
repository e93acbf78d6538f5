import { statSync } from 'node:fs';
import { effect } from 'stepchart';

/** Fails unless the file that is said to hold the draft is there, and is not empty. */
export const findDraft = effect({
  run: ({ path }: { path?: string }): void => {
    if (path === undefined) return;
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isFile() && stats.size > 0) return;
    throw new Error(`Stepchart found no draft: ${JSON.stringify(path)} is missing, empty or not a file.`);
  },
});
