/** A state's name as its author knows it: `checking/reading` for `checking/item-3/reading`. */
export function withoutItems(state: string): string {
  return state.replace(/\/item-\d+/g, '');
}
