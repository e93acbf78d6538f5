import fc from 'fast-check';
import { MARKS } from './mutants.js';

const mark = fc.constantFrom(...MARKS);

/** A valid text with one piece of it, or one that is put into it, to be repeated. `§` in the piece counts the repeats. */
export function stretchesOf(samples) {
  const choices = fc.tuple(fc.constantFrom(...samples), fc.nat(), fc.nat(), mark, mark, fc.nat(7));
  return fc.noBias(choices).map(([text, at, length, one, other, kind]) => {
    const start = at % (text.length + 1);
    const around = (from, piece) => ({ before: text.slice(0, from), piece, after: text.slice(from) });
    if (kind < 2) return around(start, kind === 0 ? one : one + other);
    if (kind < 4)
      return around(start, `${kind === 2 ? '' : one}${text.slice(start, start + 1 + (length % 12)) || other}`);
    if (kind === 4) return around(start, ' ');
    const lineStart = text.lastIndexOf('\n', start) + 1;
    const lines = text.slice(lineStart).split('\n', 1 + (kind === 5 ? length % 3 : 0));
    // The repeats differ in one word, as keys and ids must.
    const words = `${lines.join('\n')}\n`.split(/(\w+)/);
    const index = 2 * (length % Math.min(3, Math.ceil(words.length / 2))) + 1;
    return around(lineStart, words.map((word, place) => (place === index ? `${word}§` : word)).join(''));
  });
}

export function stretched({ before, piece, after }, characters) {
  const repeats = Array.from({ length: characters / piece.length }, (_, count) => piece.replaceAll('§', count));
  return before + repeats.join('') + after;
}
