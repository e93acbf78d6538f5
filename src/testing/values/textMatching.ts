import type { Random } from './Random.js';

type Maker = () => string;

const PRINTABLE = Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index));
const CHARACTERS = [...PRINTABLE, ...'\n\téЖ中😀'];
const TOKEN =
  /\\(?:[pPu]\{[^}]*\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|k<[^>]*>|.)|\[(?:\\.|[^\]\\])*\]|\((?:\?(?:<?[=!]|<[^>]*>|:))?|(?:[*+?]|\{\d+(?:,\d*)?\})\??|./gsu;
const QUANTIFIER = /^(?:([*+?])|\{(\d+)(,(\d*))?\})\??$/;
const members = new Map<string, string[]>();

/** Text that is likely to match a regular expression. Lookarounds are passed over, so the caller must test it. */
export function textMatching(pattern: string, random: Random, length = 0): string {
  const tokens: string[] = pattern.match(TOKEN) ?? [];
  const captured = new Map<string, string>();
  let groups = 0;

  function alternatives(): Maker {
    const branches: Maker[][] = [[]];
    for (let token = tokens.shift(); token !== undefined && token !== ')'; token = tokens.shift()) {
      if (token === '|') branches.push([]);
      else branches.at(-1)?.push(repeated(atom(token)));
    }
    return () =>
      random
        .pick(branches)
        .map((make) => make())
        .join('');
  }

  function atom(token: string): Maker {
    if (token.startsWith('(')) return group(token);
    if (/^(\^|\$|\\[bB])$/.test(token)) return () => '';
    if (/^\\([1-9]|k<)/.test(token)) return () => captured.get(token.replace(/^\\k?/, '')) ?? '';
    return /^[\\[.]/.test(token) ? () => random.pick(membersOf(token)) ?? '' : () => token;
  }

  function group(opening: string): Maker {
    const names = /^\($|>$/.test(opening) ? [String(++groups), opening.slice(2)] : [];
    const inner = alternatives();
    if (/[=!]$/.test(opening)) return () => '';
    return () => {
      const text = inner();
      for (const name of names) captured.set(name, text);
      return text;
    };
  }

  function repeated(make: Maker): Maker {
    const [found, sign, least, range, most] = QUANTIFIER.exec(tokens[0] ?? '') ?? [];
    if (!found) return make;
    tokens.shift();
    const min = sign ? Number(sign === '+') : Number(least);
    const max = sign === '?' ? 1 : sign || (range && !most) ? Number.POSITIVE_INFINITY : Number(most ?? least);
    return () => Array.from({ length: Math.min(max, min + random.pick([0, 1, 2, 3, length])) }, make).join('');
  }

  return alternatives()();
}

/** The characters that a class or an escape stands for, as JavaScript itself reads it. */
function membersOf(token: string): string[] {
  let found = members.get(token);
  if (!found) {
    const named = [...token.matchAll(/\\[ux]\{?([\da-f]{2,5})/gi)].map(([, code]) =>
      String.fromCodePoint(Number.parseInt(`${code}`, 16)),
    );
    const expression = new RegExp(`^${token}$`, /\\[pPu]\{/.test(token) ? 'u' : '');
    const matching = (list: string[]): string[] => list.filter((character) => expression.test(character));
    found = matching(PRINTABLE);
    if (found.length === 0) found = matching([...CHARACTERS, ...token, ...named]);
    members.set(token, found);
  }
  return found;
}
