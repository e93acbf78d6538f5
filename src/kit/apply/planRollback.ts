import { quote, quoteAll } from '../../values/text.js';
import { Applies, type ApplyRecord } from './Applies.js';
import type { ApplyPlan, PlannedFile, Scope } from './Plan.js';
import { planOf } from './planApply.js';
import { hashOf, ScopeFiles } from './ScopeFiles.js';

export function planRollback(workspace: string, { scope, id }: { scope?: Scope; id?: string }): ApplyPlan {
  const scopeFiles = new ScopeFiles(workspace, scope);
  const applies = new Applies(scopeFiles);
  applies.recover();
  const record = findRecord(applies, id);
  scopeFiles.admit(
    record.writes.map(({ path }) => path),
    record.folders,
  );
  const changed = record.writes.filter(({ path, after }) => !scopeFiles.holds(path, after));
  // Merging or removing a candidate that was put aside is what the user was asked to do.
  refuseChanged(
    record.id,
    changed.flatMap(({ path, isAside }) => (isAside ? [] : path)),
  );
  const files = record.writes
    .filter((write) => !changed.includes(write))
    .map(({ path, before, after }): PlannedFile => {
      const decision = before === null ? 'delete' : after === null ? 'create' : 'update';
      return { path, decision, text: before, found: hashOf(after) };
    });
  return planOf(scopeFiles, { folders: record.folders, files, undoes: record.id });
}

export function refuseChanged(id: string, changed: readonly string[]): void {
  if (changed.length === 0) return;
  throw new Error(
    `The apply ${id} is not rolled back, since these files have changed after it: ${quoteAll(changed)}. ` +
      'Undo those edits, or roll back the later applies first.',
  );
}

/** Without an id, the latest apply that still stands, so that one rollback after another walks back in time. */
function findRecord(applies: Applies, wanted: string | undefined): ApplyRecord {
  const undone = new Set<string>();
  for (const id of applies.ids()) {
    const record = applies.read(id);
    const isWanted = wanted === undefined ? !record?.undoes && !undone.has(id) : id === wanted;
    if (isWanted && undone.has(id)) throw new Error(`The apply ${id} is rolled back already.`);
    if (isWanted && record) return record;
    if (record?.undoes && !undone.has(id)) undone.add(record.undoes);
  }
  const latest = applies.ids().slice(0, 3);
  throw new Error(
    `There is no apply ${wanted === undefined ? '' : `${quote(wanted)} `}to roll back in ${applies.scopeFiles.root}. ` +
      (wanted !== undefined && latest.length > 0 ? `The latest are ${quoteAll(latest)}.` : 'Try the other scope.'),
  );
}
