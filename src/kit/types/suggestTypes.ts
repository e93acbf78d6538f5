import { distance } from 'fastest-levenshtein';
import { quote } from '../../values/text.js';

export interface Suggestion {
  readonly name: string;
  readonly reason: 'plural' | 'singular' | 'near spelling' | 'more specific variant' | 'closest name';
}

const MOST = 3;

/** Up to three of `names` that may be meant. The closest in spelling is always one of them. */
export function suggestTypes(written: string, names: readonly string[]): Suggestion[] {
  const wanted = written
    .slice(0, 200)
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, '-');
  const stems = stemsOf(wanted);
  const ranked = names
    .map((name) => ({ name, edits: editsBetween(wanted, name) }))
    .sort((a, b) => a.edits - b.edits)
    .map(({ name, edits }): Suggestion & { rank: number } => {
      const own = stemsOf(name);
      if (name !== wanted && own.join() === stems.join() && name.length !== wanted.length)
        return { name, reason: name.length > wanted.length ? 'plural' : 'singular', rank: 0 };
      if (edits <= 1) return { name, reason: 'near spelling', rank: 1 };
      if (own.length > stems.length && stems.every((stem) => own.includes(stem)))
        return { name, reason: 'more specific variant', rank: 2 };
      const isNear = edits <= 0.4 * Math.max(wanted.length, name.length);
      return isNear ? { name, reason: 'near spelling', rank: 3 } : { name, reason: 'closest name', rank: 4 };
    });
  const [closest] = ranked;
  if (!closest) return [];
  const others = ranked.filter((one) => one !== closest && one.rank < 4).sort((a, b) => a.rank - b.rank);
  const chosen = [closest, ...others.slice(0, MOST - 1)];
  return chosen.sort((a, b) => a.rank - b.rank).map(({ name, reason }) => ({ name, reason }));
}

/** What to do about a name that is no type. */
export function adviceOn(written: string, names: readonly string[]): string {
  const options = suggestTypes(written, names).map(({ name, reason }) => `${quote(name)} (${reason})`);
  const question = options.length > 0 ? `Did you mean ${options.join(', ')}? ` : '';
  return `${question}Define a new type with: stepchart types add FILE`;
}

/** Two letters that changed places are one slip, where Levenshtein counts two. */
function editsBetween(a: string, b: string): number {
  const edits = distance(a, b);
  return edits === 2 && [...a].sort().join('') === [...b].sort().join('') ? 1 : edits;
}

/** The words, each cut to what its singular and its plural share. */
function stemsOf(name: string): string[] {
  return name
    .split(/[._-]/)
    .map((word) => word.replace(/(ies|y)$/, 'i').replace(/(?<=(?:s|x|ch|sh))es?$|(?<!s)s$/, ''));
}
