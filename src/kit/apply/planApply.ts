import { randomBytes } from 'node:crypto';
import { isRecord } from '../../values/json.js';
import { Applies } from './Applies.js';
import { Manifest } from './Manifest.js';
import type { ApplyPlan, ApplyRequest } from './Plan.js';
import { previewOf } from './previewOf.js';
import { Territory, USUAL_FOLDERS } from './Territory.js';

export function planApply(workspace: string, { scope, files, folders = USUAL_FOLDERS }: ApplyRequest): ApplyPlan {
  if (!isRecord(files) || Object.values(files).some((text) => text !== null && typeof text !== 'string')) {
    throw new TypeError('planApply() takes { files }, with the text of each file by its path, or null to delete it.');
  }
  const territory = new Territory(workspace, scope);
  territory.admit(Object.keys(files), folders);
  new Applies(territory).recover();
  const manifest = new Manifest(territory);
  const planned = Object.entries(files).map(([path, text]) => {
    const found = territory.read(path).hash;
    return { path, decision: manifest.decide(path, found, text), text, found };
  });
  return planOf(territory, { folders, files: planned });
}

export function planOf(territory: Territory, parts: Pick<ApplyPlan, 'folders' | 'files' | 'undoes'>): ApplyPlan {
  const id = randomBytes(6).toString('hex');
  return { id, scope: territory.scope, ...parts, preview: previewOf(territory, parts.files) };
}
