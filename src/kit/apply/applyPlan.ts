import type { Host } from '../../steps/Host.js';
import { Applies } from './Applies.js';
import { putAside, type Work } from './carryOut.js';
import { Manifest } from './Manifest.js';
import { type Applied, type ApplyPlan, isConflict, type PlannedFile } from './Plan.js';
import { refuseChanged } from './planRollback.js';
import { ScopeFiles } from './ScopeFiles.js';

export function applyPlan({ workspace, runId }: Pick<Host, 'workspace' | 'runId'>, plan: ApplyPlan): Applied {
  if (!/^\w+$/.test(plan?.id ?? '') || !Array.isArray(plan.files)) {
    throw new TypeError('applyPlan() takes what planApply() or planRollback() gave.');
  }
  const { id, folders, undoes } = plan;
  const scopeFiles = new ScopeFiles(workspace, plan.scope);
  scopeFiles.admit(
    plan.files.map(({ path }) => path),
    folders,
  );
  const applies = new Applies(scopeFiles);
  const { files } = applies.exclusively(
    () =>
      applies.read(id) ??
      applies.commit({
        version: 1,
        id,
        run: runId,
        at: new Date().toISOString(),
        folders,
        undoes,
        ...workOf(scopeFiles, plan),
      }),
  );
  return { id, files };
}

/** Decides again, since a person may have taken days over the plan. */
function workOf(scopeFiles: ScopeFiles, { files, undoes }: ApplyPlan): Work {
  const manifest = new Manifest(scopeFiles);
  const hasChanged = ({ path, found }: PlannedFile): boolean => scopeFiles.read(path).hash !== found;
  if (undoes) {
    refuseChanged(
      undoes,
      files.filter(hasChanged).map(({ path }) => path),
    );
  }
  const parts = files.map((file): Work => {
    const { path, text } = file;
    const { hash, text: before } = scopeFiles.read(path);
    const decision = undoes ? file.decision : manifest.decide(path, hash, text);
    if (isConflict(decision)) return putAside(scopeFiles, path, decision, text);
    // Another apply has written it meanwhile, so the diff that was approved is not this one.
    if (hash !== null && hash !== file.found) return putAside(scopeFiles, path, 'conflict-managed-drift', text);
    return { files: [{ path, decision }], writes: [{ path, before, after: text }] };
  });
  return { files: parts.flatMap((part) => part.files), writes: parts.flatMap((part) => part.writes) };
}
