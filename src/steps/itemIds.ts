// The ids of a fanOut's children. They are stored with runs: changing them needs a migration.
const WORD = 'item';
const ID = new RegExp(`^${WORD}-\\d+$`);
const IN_STATE = new RegExp(`/${WORD}-\\d+(?=/|$)`, 'g');

export function itemId(index: number): string {
  return `${WORD}-${index}`;
}

export function itemIndex(id: string): number {
  return Number(id.slice(WORD.length + 1));
}

export function isItemId(id: string): boolean {
  return ID.test(id);
}

/** A state's name as its author knows it: `checking/reading` for `checking/item-3/reading`. */
export function withoutItems(state: string): string {
  return state.replace(IN_STATE, '');
}

/** The name that a state has in all items: `checking/item/reading` for `checking/item-3/reading`. */
export function commonState(state: string): string {
  return state.replace(IN_STATE, `/${WORD}`);
}
