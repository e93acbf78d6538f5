import { edgeKindOf } from '../../../analysis/export/diagram/edgeKindOf.js';
import type { HistoryEntry } from '../../../runs/journal/readJournal.js';

/** The states and transitions of its own machine that a run has been through, as styles for its diagram. */
export class PathTaken {
  readonly #states = new Set<string>();
  readonly #edges = new Set<string>();
  #current: readonly string[] = [];

  add({ state_after, transitions = [] }: HistoryEntry): void {
    const own = transitions.filter(({ actor }) => actor === undefined);
    for (const state of [...state_after, ...own.flatMap(({ from, to }) => [from, ...to])])
      for (let end = state.length; end > 0; end = state.lastIndexOf('.', end - 1))
        this.#states.add(state.slice(0, end));
    for (const { event, from, to } of own)
      for (const target of to) this.#edges.add(`.${edgeKindOf(event)}${is('source', from)}${is('target', target)}`);
    this.#current = state_after;
  }

  styles(): string {
    const rule = (selectors: Iterable<string>, style: string): string =>
      `.chart .stepchart :is(${[...selectors].join(',')})${style}`;
    const states = (paths: Iterable<string>): string[] => [...paths].map((path) => is('state', path));
    return [
      '.chart .stepchart :where([data-state],[data-source])>:where(:not(.plate)){opacity:.4}',
      rule([...states(this.#states), ...this.#edges], '>*{opacity:1}'),
      rule(this.#edges, '>.line{stroke:var(--path);stroke-width:2.4}'),
      rule(this.#edges, '>.head{fill:var(--path);stroke:var(--path)}'),
      rule(states(this.#current), '>.box{stroke-width:3.5}'),
    ].join('\n');
  }
}

function is(attribute: string, path: string): string {
  return `[data-${attribute}="${path.replace(/[^\w.]/gu, (character) => `\\${character.codePointAt(0)?.toString(16)} `)}"]`;
}
