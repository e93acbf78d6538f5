import { effect } from 'stepchart';
import { nearestNames } from 'stepchart/kit';
import { labelOf } from '../components/Component.js';
import { type Item, inventory } from '../components/inventory.js';
import type { Params } from '../params.js';
import { type Request, request, type Target, type Understanding } from './Request.js';

/** Holds what was asked for against what exists. The params win over the agent's word. */
export const settle = effect({
  schema: request,
  async run({ params, understood }: { params: Params; understood?: Understanding }, host): Promise<Request> {
    const { mode = 'create', name, kind, scope, already_done_by, summary = '' } = { ...understood, ...params };
    const settled = (mode: Request['mode'], targets: readonly Item[]): Request => ({
      mode,
      scope: scope ?? (mode === 'create' ? undefined : targets[0]?.scope) ?? 'project',
      requirements: summary,
      targets: targets.map(({ description: _, ...target }): Target => target),
    });
    if (mode === 'rollback') return settled(mode, []);
    const items = await inventory(host);
    if (mode === 'create') {
      const twin = items.find((item) => item.name === already_done_by);
      return twin ? settled('nothing', [twin]) : settled(mode, []);
    }
    if (!name) {
      if (mode !== 'validate' && mode !== 'review') throw new Error(`Say which one to ${mode}, in name.`);
      const all = items.filter((item) => item.scope === (scope ?? 'project'));
      return settled(mode, all);
    }

    const named = items.filter((item) => item.name === name.trim().replace(/^\//, ''));
    const ofKind = preferring(named, (item) => item.kind === kind);
    const targets = preferring(ofKind, (item) => item.scope === scope);
    const [first] = targets;
    if (!first) {
      const nearest = nearestNames(name, [...new Set(items.map((item) => item.name))]);
      throw new Error(`Nothing is named ${JSON.stringify(name)}. The nearest names: ${nearest.join(', ')}.`);
    }
    if (mode === 'delete' && (!first.scope || first.scope !== (scope ?? first.scope))) {
      const where = first.scope ? `the ${first.scope} scope, not the ${scope} scope` : 'an installed package';
      throw new Error(`The ${labelOf(first)} belongs to ${where}, and is not deleted.`);
    }
    return settled(
      mode,
      targets.filter((item) => item.scope === first.scope),
    );
  },
});

function preferring(items: readonly Item[], isPreferred: (item: Item) => boolean): readonly Item[] {
  return items.some(isPreferred) ? items.filter(isPreferred) : items;
}
