import { effect } from 'stepchart';
import { planApply } from 'stepchart/kit';
import { isReservedName } from '../../shared/programFiles.js';
import { slugOf } from '../../shared/text.js';
import type { Brief } from '../Brief.js';
import { installedPath, labelOf, usualEntry } from '../components/Component.js';
import { type Item, inventory } from '../components/inventory.js';
import { type Design, design, type Part, type Proposal } from './Design.js';
import { gapsOf } from './gapsOf.js';

type Proposed = Proposal['components'][number];

/** What may call what, where the design does not say. */
const usualOrder = ['type', 'skill', 'command', 'agent', 'program'];

/** Refuses a design that could not be installed, or gives it as it will be shown and made. */
export const vet = effect({
  schema: design,
  async run({ brief, proposal }: { brief: Brief; proposal?: Proposal }, host): Promise<Design> {
    const { scope, targets } = brief.request;
    const items = await inventory(host);
    const proposed = withWantedName(proposal?.components ?? [], brief);
    // Where there is no type, the judge would refuse every declaration that the design asked for.
    const hasTypes = [...items, ...proposed].some(({ kind }) => kind === 'type');
    const parts = proposed.map((one) => partOf(hasTypes ? one : { ...one, produces: [], consumes: [] }, items, brief));
    const labels = parts.map(labelOf);
    const twice = labels.find((label, index) => labels.indexOf(label) !== index);
    if (twice) throw new Error(`The ${twice} is there twice.`);
    if (targets.length > 0 && !targets.some((target) => labels.map(slugOf).includes(slugOf(labelOf(target))))) {
      throw new Error(`The design must hold what is to be changed: ${targets.map(labelOf).join(' or ')}.`);
    }
    if (scope === 'user' && parts.some(({ kind }) => kind === 'type')) {
      throw new Error("A type belongs to a project, and cannot be made in the user's scope.");
    }
    // A link in the way, or a damaged manifest, should come to light before the work is done.
    await planApply(host, { scope, files: Object.fromEntries(parts.map(({ entry }) => [installedPath(entry), ''])) });
    return { components: inDependencyOrder(parts), reason: proposal?.reason ?? '', gaps: await gapsOf(parts, host) };
  },
});

/** The name that the user gave goes to the component that nothing else uses. */
function withWantedName(components: readonly Proposed[], { params, request }: Brief): readonly Proposed[] {
  const wanted = request.targets[0]?.name ?? params.name;
  if (!wanted || components.some(({ name }) => slugOf(name) === slugOf(wanted))) return components;
  const main = inDependencyOrder(components).at(-1);
  return components.map((one) => (one === main ? { ...one, name: wanted } : one));
}

function partOf(proposed: Proposed, items: readonly Item[], { request: { scope } }: Brief): Part {
  const { kind, purpose, steps, uses, produces, consumes } = proposed;
  const slug = slugOf(proposed.name);
  const namesakes = items.filter(
    (item) => item.kind === kind && (item.name === proposed.name || (slug && slugOf(item.name) === slug)),
  );
  const old = namesakes.find((item) => item.scope === scope) ?? namesakes[0];
  const name = old && (old.scope || kind === 'program') ? old.name : slug;
  if (!name || (kind === 'program' && isReservedName(name))) {
    throw new Error(
      `${JSON.stringify(proposed.name)} cannot be a name. Use words of a to z and digits, as in fix-bug.`,
    );
  }
  const entry = old?.scope ? old.entry : usualEntry(kind, name);
  return { kind, name, entry, purpose, steps, uses, produces, consumes, from: old && (old.scope ?? 'package') };
}

function inDependencyOrder<TPart extends Proposed>(parts: readonly TPart[]): TPart[] {
  const ordered: TPart[] = [];
  let waiting = parts.toSorted((a, b) => usualOrder.indexOf(a.kind) - usualOrder.indexOf(b.kind));
  while (waiting.length > 0) {
    const next = waiting.find((part) =>
      waiting.every((other) => other === part || !part.uses?.map(slugOf).includes(slugOf(other.name))),
    );
    if (!next) throw new Error(`These use each other in a circle: ${waiting.map(labelOf).join(', ')}.`);
    ordered.push(next);
    waiting = waiting.filter((part) => part !== next);
  }
  return ordered;
}
