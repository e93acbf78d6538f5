import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { effect } from 'stepchart';

/** Whether the draft is in a file. Fails if it must be, and that is missing or empty. */
export const findDraft = effect({
  schema: { type: 'boolean' },
  run: ({ path, isOptional }: { path?: string; isOptional: boolean }, { workspace }): boolean => {
    if (path === undefined) return false;
    const stats = statSync(resolve(workspace, path), { throwIfNoEntry: false });
    if (stats?.isFile() && stats.size > 0) return true;
    if (isOptional) return false;
    throw new Error(`Stepchart found no draft: ${JSON.stringify(path)} is missing, empty or not a file.`);
  },
});
