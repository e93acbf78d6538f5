import type { Card } from '../../board/BoardPage.js';

/** How the cards stand to each other, and to the one that is chosen. */
export class Focus {
  readonly byId: ReadonlyMap<string, Card>;
  readonly chosen: Card | undefined;
  /** The ids of the cards that need the chosen one. */
  readonly dependants: readonly string[];

  constructor(cards: readonly Card[], id: string | null) {
    this.byId = new Map(cards.map((card) => [card.id, card]));
    this.chosen = id === null ? undefined : this.byId.get(id);
    this.dependants = cards.flatMap((card) => (id !== null && card.needs?.includes(id) ? card.id : []));
  }

  relationOf({ id }: Card): 'chosen' | 'related' | 'unrelated' | undefined {
    if (!this.chosen) return undefined;
    if (id === this.chosen.id) return 'chosen';
    return this.chosen.needs?.includes(id) || this.dependants.includes(id) ? 'related' : 'unrelated';
  }
}
