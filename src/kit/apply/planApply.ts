import { randomBytes } from 'node:crypto';
import { isRecord } from '../../values/json.js';
import { Applies } from './Applies.js';
import { Manifest } from './Manifest.js';
import type { ApplyPlan, ApplyRequest } from './Plan.js';
import { previewOf } from './previewOf.js';
import { ScopeFiles, USUAL_FOLDERS } from './ScopeFiles.js';

export function planApply(workspace: string, { scope, files, folders = USUAL_FOLDERS }: ApplyRequest): ApplyPlan {
  if (!isRecord(files) || Object.values(files).some((text) => text !== null && typeof text !== 'string')) {
    throw new TypeError('planApply() takes { files }, with the text of each file by its path, or null to delete it.');
  }
  const scopeFiles = new ScopeFiles(workspace, scope);
  scopeFiles.admit(Object.keys(files), folders);
  new Applies(scopeFiles).recover();
  const manifest = new Manifest(scopeFiles);
  const planned = Object.entries(files).map(([path, text]) => {
    const found = scopeFiles.read(path).hash;
    return { path, decision: manifest.decide(path, found, text), text, found };
  });
  return planOf(scopeFiles, { folders, files: planned });
}

export function planOf(scopeFiles: ScopeFiles, parts: Pick<ApplyPlan, 'folders' | 'files' | 'undoes'>): ApplyPlan {
  const id = randomBytes(6).toString('hex');
  return { id, scope: scopeFiles.scope, ...parts, preview: previewOf(scopeFiles, parts.files) };
}
