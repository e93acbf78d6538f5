import type { Host } from 'stepchart';
import { type Component, labelOf, type Scope } from '../components/Component.js';
import { runsProgram } from '../components/chart.js';
import { filesOf, type Item, inventory } from '../components/inventory.js';

/** The open runs of these programs, which keep the version that they began with. */
export async function openRunsOf(components: readonly Component[], scope: Scope, host: Host) {
  const names = components.flatMap(({ kind, name }) => (kind === 'program' ? name : []));
  if (names.length === 0) return [];
  return (await host.listOpenRuns())
    .filter(({ id, program }) => id !== host.runId && names.includes(program))
    .filter(({ workspace }) => scope === 'user' || workspace === host.workspace)
    .map(({ id, program }) => ({ id, program }));
}

/** What runs one of these, or names it. A name may be computed or stand in a prompt, so any mention counts. */
export async function dependentsOf(components: readonly Component[], scope: Scope, host: Host): Promise<string[]> {
  const labels = components.map(labelOf);
  const others = (await inventory(host)).filter((item) => item.scope !== scope || !labels.includes(labelOf(item)));
  const dependents: string[] = [];
  for (const item of others) {
    if (await dependsOn(components, item, host)) dependents.push(`${labelOf(item)} (${item.scope ?? 'read-only'})`);
  }
  return dependents;
}

async function dependsOn(components: readonly Component[], item: Item, host: Host): Promise<boolean> {
  const names = components.flatMap(({ kind, name }) => (kind === item.kind && name === item.name ? [] : name));
  if (!item.scope) {
    const details = item.kind === 'program' ? await host.readProgram(item.name).catch(() => undefined) : undefined;
    return names.some((name) => runsProgram(details?.chart, name));
  }
  const text = Object.values(await filesOf(item, host)).join('\n');
  const words = (prose: string): string => ` ${prose.replace(/[^\p{L}\p{N}_-]+/gu, ' ')} `;
  return names.some((name) => words(text).includes(words(name)));
}
