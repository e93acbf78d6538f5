import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../project/writeAtomically.js';
import type { CoreService } from './CoreService.js';

/** An agent reads a view file soon after it is named, so only the last few are kept. */
const VIEWS_KEPT = 20;

function runFolder({ stateFolder }: CoreService['project'], id: string): string {
  return join(stateFolder, 'runs', id);
}

export function scratchFolder(project: CoreService['project'], id: string): string {
  return join(runFolder(project, id), 'scratch');
}

/** Where a step's schema lies while a headless agent works on it. */
export function schemaFile(project: CoreService['project'], id: string, step: number): string {
  return join(runFolder(project, id), `schema-${step}.json`);
}

export function removeRunFolder(project: CoreService['project'], id: string): void {
  rmSync(runFolder(project, id), { recursive: true, force: true });
}

/** Saves a view, and gives its path. A view is still worth sending without its file, so a failure gives undefined. */
export function writeViewFile(
  project: CoreService['project'],
  id: string,
  seq: number,
  view: object,
): string | undefined {
  const folder = join(runFolder(project, id), 'views');
  const file = join(folder, `${seq}.json`);
  try {
    writeAtomically(file, JSON.stringify(view, null, 2), { replace: true, flush: false, isPrivate: true });
    for (const name of readdirSync(folder)) {
      if (Number.parseInt(name, 10) <= seq - VIEWS_KEPT) rmSync(join(folder, name), { force: true });
    }
    return file;
  } catch {
    return undefined;
  }
}
