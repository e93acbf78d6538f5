/** Keep one under the key `board` of a machine's context, and the inspector shows it. See docs/boards.md. */
export interface Board {
  readonly title?: string;
  /** Their order and titles. A lane that only a card names comes after them. */
  readonly lanes?: readonly { readonly id: string; readonly title?: string }[];
  readonly cards: readonly BoardCard[];
}

export interface BoardCard {
  readonly id: string;
  readonly title?: string;
  readonly lane?: string;
  /** The default is `waiting`. */
  readonly status?: 'waiting' | 'active' | 'blocked' | 'done' | 'dropped';
  /** The program's own word for the status, such as `in review`. */
  readonly label?: string;
  readonly note?: string;
  /** The ids of the cards that it depends on. */
  readonly needs?: readonly string[];
  /** By name, in order. */
  readonly gates?: Readonly<Record<string, 'open' | 'passed' | 'failed'>>;
  readonly score?: number;
  readonly target?: number;
  /** The states and spawned actors whose steps count as its time and spend, with all that is within them. */
  readonly states?: readonly string[];
}
