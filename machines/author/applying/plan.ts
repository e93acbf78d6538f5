import { existsSync } from 'node:fs';
import { effect, type Host } from 'stepchart';
import { type ApplyPlan, planApply, planRollback } from 'stepchart/kit';
import { string, strings } from '../../shared/schemaParts.js';
import {
  type Component,
  guidePath,
  installedFile,
  installedPath,
  isEntry,
  owns,
  type Scope,
} from '../components/Component.js';
import { filesOf, namesIn } from '../components/inventory.js';
import { dependentsOf, openRunsOf } from './affectedBy.js';
import type { Changes } from './changesOf.js';

export interface Order {
  readonly action: 'install' | 'delete' | 'rollback';
  readonly scope: Scope;
  /** With `from` where one of its name existed when it was designed. */
  readonly components: readonly (Component & { readonly from?: string })[];
  readonly changes?: Changes;
  /** The apply to roll back. */
  readonly id?: string;
  /** What else the person should know. */
  readonly notes?: string;
}

export interface Planned {
  readonly plan: ApplyPlan;
  readonly open_runs: readonly { readonly id: string; readonly program: string }[];
  readonly dependents: readonly string[];
}

const schema = {
  type: 'object',
  properties: {
    plan: { type: 'object', properties: { preview: string }, required: ['preview'] },
    open_runs: {
      type: 'array',
      items: { type: 'object', properties: { id: string, program: string }, required: ['id'] },
    },
    dependents: strings,
  },
  required: ['plan', 'open_runs', 'dependents'],
} as const;

/** Works out what would change, and whom that concerns. */
export const plan = effect({
  schema,
  async run(order: Order, host): Promise<Planned> {
    const { action, scope, id } = order;
    const components = order.components.filter(({ from }) => from || action !== 'install');
    return {
      plan: await (action === 'rollback' ? planRollback(host, { scope, id }) : planChanges(order, host)),
      open_runs: await openRunsOf(components, scope, host),
      dependents: components.length > 0 ? await dependentsOf(components, scope, host) : [],
    };
  },
});

async function planChanges(order: Order, host: Host): Promise<ApplyPlan> {
  const { scope, changes = await deletionsOf(order, host) } = order;
  const { files } = await planApply(host, { scope, files: changes });
  const kept = files.filter(({ decision }) => decision.startsWith('conflict')).map(({ path }) => path);
  const components = order.components.map((one) => ({ ...one, entry: installedPath(one.entry) }));
  // The user may have written a program of the same name meanwhile, with another ending.
  const newcomers = namesIn(installedFile(host, scope, 'programs'))
    .map((name) => installedPath(`programs/${name}`))
    .filter((path) => !(path in changes) && components.some((one) => one.from !== scope && isEntry(one, path)));
  const rivals = order.action === 'install' ? newcomers : [];
  return planApply(host, { scope, files: sparing([...kept, ...rivals], changes, components) });
}

/** A file that stays as the user has it must go on working, and its guide must go on describing it. */
function sparing(kept: readonly string[], changes: Changes, components: readonly Component[]): Changes {
  const guides = [...kept.map(guidePath), ...kept.filter((path) => path.endsWith('.guide.md'))];
  const staying = components.filter((component) => kept.some((path) => isEntry(component, path)));
  const wanted = Object.entries(changes).flatMap(([path, text]): [string, string | null][] => {
    if (guides.includes(path)) return [];
    if (kept.includes(path)) return [[path, text]];
    if (text === null && staying.some((component) => owns(component, path))) return [];
    // With another ending, it would take the place of the program that stays.
    const isRival = staying.some((component) => isEntry(component, path));
    return [[isRival ? `${path}.candidate` : path, text]];
  });
  return Object.fromEntries(wanted);
}

async function deletionsOf({ scope, components }: Order, host: Host): Promise<Changes> {
  const paths: string[] = [];
  for (const component of components) {
    const guides = [guidePath(component.entry)].filter((path) => existsSync(installedFile(host, scope, path)));
    paths.push(component.entry, ...Object.keys(await filesOf({ ...component, scope }, host)), ...guides);
  }
  return Object.fromEntries(paths.map((path) => [installedPath(path), null]));
}
