import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { allNodes } from '../../engine/pendingWork.js';
import type { Catalog } from '../../programs/Catalog.js';
import { checkNamedChecks } from '../../programs/checkStart.js';
import type { Program } from '../../programs/Program.js';
import { projectAt } from '../../project/Project.js';
import { currentSettings } from '../../project/readSettings.js';
import type { ProgramInput } from '../../steps/program.js';
import { deepFreeze } from '../../values/json.js';
import { hasCode, StepchartError } from '../../values/StepchartError.js';
import { readBundle } from '../pinned/readBundle.js';
import { isTrusted } from '../pinned/trust.js';
import type { Snapshot } from '../Run.js';
import type { Service } from '../Service.js';
import { pinOf } from '../start.js';
import { addressOf, whereIs } from '../workspace.js';

export interface Edited {
  readonly program: Program;
  /** The run's snapshot with the new program and settings, and still the old state. */
  readonly snapshot: Snapshot;
  /** The program of each running `program` step, by its old bundle. */
  readonly nested: ReadonlyMap<string, Program>;
}

/** A run's programs and settings, as the files in its workspace have them now. */
export async function readEdited(service: Service, old: Snapshot): Promise<Edited> {
  if (whereIs(old, service.project) === 'elsewhere') {
    throw new StepchartError(
      'InvalidArgument',
      `The run's program and settings are in ${addressOf(old)}, on another host. Migrate it there.`,
    );
  }
  const project = projectAt(service.project, old.workspace);
  // Who may approve is decided once, when the run begins.
  const settings = {
    ...currentSettings(project, 'InvalidArgument', old.settings.sandbox !== undefined),
    headlessApprovals: old.settings.headlessApprovals,
  };
  const all = service.catalog.over(project.programFolders);
  // What a sandboxed program has put in the state must never come into trusted hands, nor may it gain by what it runs.
  const catalogFor = async (hash: string, above?: Program): Promise<Catalog> => {
    const isTainted = above?.bundle.sandbox || !(await isTrusted(old, await readBundle(service, hash)));
    return all.confining(isTainted ? 'all' : settings.sandbox ? 'allButBundled' : 'none');
  };
  const program = await findAgain(await catalogFor(old.program.bundle), old.program);
  const nested = new Map<string, Program>();
  for (const { node, bundle: above } of allNodes(old.state)) {
    if (!('bundle' in node) || !node.bundle || nested.get(node.bundle)?.bundle.sandbox) continue;
    const catalog = await catalogFor(node.bundle, above === undefined ? program : nested.get(above));
    nested.set(node.bundle, await catalog.find((node.input as unknown as ProgramInput).name));
  }
  for (const each of [program, ...nested.values()]) checkNamedChecks(each, settings, project);
  return { program, nested, snapshot: deepFreeze({ ...old, program: pinOf(program), settings }) };
}

/** By name where it was found by name, so that a project's mended copy of a bundled program is the one taken. */
async function findAgain(catalog: Catalog, { name, file }: Snapshot['program']): Promise<Program> {
  const exists = existsSync(file);
  if (exists && !catalog.folders.includes(dirname(file))) return catalog.open(file);
  try {
    return await catalog.find(name);
  } catch (error) {
    const wasRenamed = exists && hasCode(error, 'ProgramNotFound');
    if (wasRenamed) return catalog.open(file);
    throw error;
  }
}
