import { existsSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { effect, type Host } from 'stepchart';
import { readData } from 'stepchart/kit';
import { strings } from '../../shared/schemaParts.js';
import { faultsOf } from './faultsOf.js';
import { type PlanFile, planSchema } from './planSchema.js';
import { readWorkshop } from './readWorkshop.js';

const MOST_FAULTS = 30;

export interface Loaded {
  readonly file: PlanFile;
  /** What the person who approves it should know of how it was read. */
  readonly remarks: readonly string[];
}

async function read(source: string | PlanFile, workspace: string): Promise<Loaded> {
  if (typeof source !== 'string') return { file: source, remarks: [] };
  const path = resolve(workspace, source);
  if (!existsSync(path)) throw new Error(`There is no ${path}. Give the path of a plan file or a project folder.`);
  if (statSync(path).isDirectory()) return readWorkshop(path, workspace);
  if (['WORKFLOW.md', 'plan.md'].includes(basename(path))) return readWorkshop(dirname(path), workspace);
  return { file: await readData(path, planSchema), remarks: [] };
}

async function load(source: string | PlanFile, host: Host): Promise<Loaded> {
  const loaded = await read(source, host.workspace);
  const faults: string[] = [];
  for (const fault of faultsOf(loaded.file, host)) {
    faults.push(faults.length < MOST_FAULTS ? fault : 'There are more faults.');
    if (faults.length > MOST_FAULTS) break;
  }
  if (faults.length > 0) throw new Error(faults.join('\n'));
  return loaded;
}

/** For exploring, whose made-up plans seldom have a check. */
const example = { workstreams: [{ id: 'all', jobs: [{ id: 'fix', objective: 'Fix it', checks: ['test'] }] }] };

/** Takes a plan or its path, and fails with its faults if it has any. */
export const loadPlan = effect({
  run: load,
  schema: {
    type: 'object',
    properties: { file: { ...planSchema, examples: [example] }, remarks: strings },
    required: ['file', 'remarks'],
    examples: [{ file: example, remarks: [] }],
  },
});
