const MOST = 280;

/** The beginning of a value, on one line. Mask it first: half a secret no longer looks like one. */
export function preview(value: unknown): string {
  const text = typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
  const line = text
    .slice(0, 4 * MOST)
    .replace(/\s+/g, ' ')
    .trim();
  return line.length > MOST || text.length > 4 * MOST ? `${line.slice(0, MOST)}…` : line;
}
