import { escapeDots } from '../../steps/chart.js';
import { nearestNames, quote, quoteAll } from '../../values/text.js';
import { ChartError } from './ChartError.js';
import { type DrawnState, lineageOf, type Written, withDescendants } from './Drawing.js';

/** The state that a target names: a sibling, a `.child` or an `#id`, each with a path after it. */
export function findTarget(
  from: DrawnState,
  target: Written<string>,
  byId: ReadonlyMap<string, DrawnState>,
): DrawnState {
  const { value } = target;
  const found = value.startsWith('#')
    ? findById(value.slice(1), byId)
    : (descend(from.parent ?? from, value) ?? (value.startsWith('.') ? descend(from, value.slice(1)) : undefined));
  if (found) return found;
  const root = lineageOf(from).at(-1) ?? from;
  const states = withDescendants(root).slice(1);
  const nearest = nearestNames(value.split('.').at(-1) ?? '', [...new Set(states.map(({ key }) => key))]);
  const spellings = nearest
    .flatMap((key) => states.filter((state) => state.key === key))
    .map(({ parent, key, id }) => (parent === from.parent ? key : parent === from ? `.${key}` : `#${id}`));
  const hint = spellings.length > 0 ? `Did you mean ${quoteAll(spellings.slice(0, 3))}?` : 'Add that state.';
  throw new ChartError(target, `leads to ${quote(value)}, which is no state from here. ${hint}`);
}

function findById(target: string, byId: ReadonlyMap<string, DrawnState>): DrawnState | undefined {
  for (let end = target.length; end > 0; end = target.lastIndexOf('.', end - 1)) {
    const start = byId.get(target.slice(0, end).replaceAll('\\.', '.'));
    const found = start && (end === target.length ? start : descend(start, target.slice(end + 1)));
    if (found) return found;
  }
  return undefined;
}

/** A name may hold dots itself, with or without a backslash before them. */
export function descend(parent: DrawnState, path: string): DrawnState | undefined {
  const plain = path.replaceAll('\\.', '.');
  const exact = parent.children.find(({ key }) => key === plain);
  if (exact) return exact;
  for (const child of parent.children) {
    const found = plain.startsWith(`${child.key}.`) && descend(child, plain.slice(child.key.length + 1));
    if (found) return found;
  }
  return undefined;
}

/** A target that XState resolves from anywhere. */
export function referenceTo({ id }: DrawnState): string {
  return `#${escapeDots(id)}`;
}
