import { type Deletion, type Store, StoreFailure } from '../../../persistence/Store.js';
import { type CopyResult, copyRun } from './copyRun.js';

export interface Copied extends CopyResult {
  readonly instance_id: string;
  readonly program: string;
  /** In the source. Of a deleted run, only its line is copied. */
  readonly state: 'open' | 'closed' | 'ended' | 'deleted';
}

const PAGE = 1000;
const ALL = 2 ** 31 - 1;

/** Copies these runs, or all, the oldest first. It deletes nothing in either store, and can be repeated. */
export async function* copyRuns(source: Store, target: Store, ids?: readonly string[]): AsyncGenerator<Copied> {
  // A target that cannot be opened is a failure even if there is nothing to copy.
  await target.readRun('');
  for (const id of await idsInOrder(source, ids)) {
    const row = await source.readRun(id);
    const deletion = row ? undefined : await source.readDeletion(id);
    if (deletion)
      yield { instance_id: id, program: deletion.program, state: 'deleted', ...(await copyLine(target, deletion)) };
    if (!row) continue;
    const result = await copyRun(source, target, row).catch(async (error): Promise<CopyResult> => {
      if (!(error instanceof StoreFailure)) throw error;
      // One run that a store cannot take must not hold up the others. A store that is gone ends the copy here.
      await Promise.all([source.readRun(id), target.readRun(id)]);
      return { outcome: 'refused', message: error.message };
    });
    const state = row.ended ? 'ended' : row.closed ? 'closed' : 'open';
    yield { instance_id: id, program: row.program, state, ...result };
  }
}

/** A list gives runs in the order in which they entered their store, so they must enter the target in the same. */
async function idsInOrder(source: Store, wanted?: readonly string[]): Promise<string[]> {
  const left = new Set(wanted ?? (await source.findIds('', ALL)));
  const newestFirst: string[] = [];
  let before: number | undefined;
  do {
    const { runs, next } = await source.listRuns({ before, limit: PAGE });
    for (const { id } of runs) if (left.delete(id)) newestFirst.push(id);
    before = next;
  } while (before !== undefined && left.size > 0);
  return [...newestFirst.reverse(), ...left];
}

async function copyLine(target: Store, deletion: Deletion): Promise<CopyResult> {
  if (await target.addDeletion(deletion)) return { outcome: 'copied' };
  if (!(await target.readRun(deletion.runId))) return { outcome: 'unchanged' };
  return { outcome: 'skipped', message: 'It was deleted in the source, and is kept in the target.' };
}
