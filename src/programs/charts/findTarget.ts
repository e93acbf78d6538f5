import { escapeDots } from '../../steps/chart.js';
import { nearestNames, quote, quoteAll } from '../../values/text.js';
import { ChartError } from './ChartError.js';
import { type DrawnState, lineageOf, type Written, withDescendants } from './Drawing.js';

/** All that it takes to follow a target. */
interface Linked<TState> {
  readonly key: string;
  readonly parent?: TState;
  readonly children: readonly TState[];
}

/** The state that a target names: a sibling, a `.child` or an `#id`, each with a path after it. */
export function stateNamed<TState extends Linked<TState>>(
  from: TState,
  target: string,
  byId: ReadonlyMap<string, TState>,
): TState | undefined {
  if (target.startsWith('#')) return findById(target.slice(1), byId);
  return descend(from.parent ?? from, target) ?? (target.startsWith('.') ? descend(from, target.slice(1)) : undefined);
}

/** The same for a state that must exist. */
export function findTarget(
  from: DrawnState,
  target: Written<string>,
  byId: ReadonlyMap<string, DrawnState>,
): DrawnState {
  const { value } = target;
  const found = stateNamed(from, value, byId);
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

function findById<TState extends Linked<TState>>(
  target: string,
  byId: ReadonlyMap<string, TState>,
): TState | undefined {
  for (let end = target.length; end > 0; end = target.lastIndexOf('.', end - 1)) {
    const start = byId.get(target.slice(0, end).replaceAll('\\.', '.'));
    const found = start && (end === target.length ? start : descend(start, target.slice(end + 1)));
    if (found) return found;
  }
  return undefined;
}

/** A name may hold dots itself, with or without a backslash before them. */
function descend<TState extends Linked<TState>>(parent: TState, path: string): TState | undefined {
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
