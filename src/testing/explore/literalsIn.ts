import type { Hints } from '../values/scalars.js';

/** The strings and numbers in the source of guards. */
export function literalsIn(text: string): Hints {
  const texts = [...text.matchAll(/(["'`])([^"'`\\\n]{1,80})\1/g)].map(([, , inner]) => `${inner}`);
  const numbers = (text.match(/(?<![\w.])-?\d[\d_]*(\.\d+)?(e\d+)?/g) ?? []).map((n) => Number(n.replaceAll('_', '')));
  return { texts: [...new Set(texts)], numbers: [...new Set(numbers)] };
}
