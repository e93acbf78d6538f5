import { escapeDots } from '../../../steps/chart.js';
import { fieldsOf } from '../../../values/json.js';

/** A state of a chart that is plain data, linked to its neighbours so that targets can be followed. */
export class ChartNode {
  readonly config: Record<string, unknown>;
  readonly path: string;
  readonly children: readonly ChartNode[];
  readonly #byId: Map<string, ChartNode>;

  constructor(
    readonly key: string,
    config: unknown,
    readonly parent?: ChartNode,
  ) {
    this.config = fieldsOf(config);
    const segment = escapeDots(key);
    this.path = parent?.parent ? `${parent.path}.${segment}` : parent ? segment : '';
    this.#byId = parent ? parent.#byId : new Map([key, '(machine)', this.config.key].map((id) => [String(id), this]));
    if (typeof this.config.id === 'string') this.#byId.set(this.config.id, this);
    this.children = Object.entries(fieldsOf(this.config.states)).map(
      ([name, child]) => new ChartNode(name, child, this),
    );
  }

  /** The state that a target written in this one means. A drawing may name an ancestor's sibling without an id. */
  resolve(target: string): ChartNode | undefined {
    if (target.startsWith('#')) return this.#withId(target.slice(1)) ?? this.parent?.descendant(target);
    if (target.startsWith('.')) return target === '.' ? this : this.descendant(target.slice(1));
    let found = this.parent?.descendant(target) ?? this.descendant(target);
    for (let scope = this.parent; scope && !found; scope = scope.parent) found = scope.descendant(target);
    return found ?? this.#withId(target);
  }

  descendant(path: string): ChartNode | undefined {
    for (const [key, rest] of splitsOf(path)) {
      const child = this.children.find((one) => one.key === key);
      const found = rest === undefined ? child : child?.descendant(rest);
      if (found) return found;
    }
    return undefined;
  }

  #withId(path: string): ChartNode | undefined {
    for (const [id, rest] of splitsOf(path)) {
      const state = this.#byId.get(id);
      const found = rest === undefined ? state : state?.descendant(rest);
      if (found) return found;
    }
    return undefined;
  }
}

/** Every way to read a path as a first name and a rest, since a name may hold dots, escaped or not. */
function splitsOf(path: string): [string, string?][] {
  const dots = [...path.matchAll(/\\.|\./gs)].filter(([match]) => match === '.');
  const splits = dots.map(({ index }): [string, string?] => [path.slice(0, index), path.slice(index + 1)]);
  return [...splits, [path] as [string, string?]].flatMap(([name, rest]): [string, string?][] => [
    [name.replace(/\\(.)/gs, '$1'), rest],
    ...(name.includes('\\') ? [[name, rest] as [string, string?]] : []),
  ]);
}
