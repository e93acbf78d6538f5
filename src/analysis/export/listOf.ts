/** Wherever XState takes a list, it also takes one member alone, or nothing. */
export function listOf(value: unknown): unknown[] {
  return [value].flat().filter((member) => member !== undefined && member !== null);
}
