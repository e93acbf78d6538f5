import type { Settings } from '../../steps/Host.js';
import { findAssignments } from './findAssignments.js';
import { findShapes } from './findShapes.js';
import { KnownSecrets } from './KnownSecrets.js';
import { mapLeaves, type Visit } from './mapLeaves.js';
import { cover, MASK, type Stretch } from './Stretch.js';
import { UserPatterns } from './UserPatterns.js';

/** Hides secrets. It remembers each one that it meets, and from then on hides its repeats too. */
export interface Masker {
  text(text: string): string;
  /** A copy of JSON, in the same shape. A masked number becomes a string. */
  value<T>(value: T): T;
  /** Notes the secrets in a value that is not to be shown itself, or not yet. */
  learn(value: unknown): void;
  /** Grows with each secret that it learns. What it masked before may then show a repeat of that one. */
  readonly learnt: number;
  /** Why every text is masked whole, if it is: the user's patterns could not be read, or take too long. */
  readonly problem?: string;
}

export const revealing: Masker = { text: (text) => text, value: (value) => value, learn: () => {}, learnt: 0 };

/** Masks by the built-in rules, and by the `secretPatterns` of all these settings. */
export function maskerOf(...settings: Settings[]): Masker {
  return maskerWith(new UserPatterns(settings));
}

/** For when it is not known what the user wants hidden. */
export function maskingAll(problem: string): Masker {
  return maskerWith(new UserPatterns([], problem));
}

/** Inside a secret object only these are learnt, or a plain word such as a user's name would be masked everywhere. */
const NO_PLAIN_WORD = /^(?:.{16}|(?=.{6}).*\d)/s;
const FIELD_NAME = /^[a-z_$][A-Za-z_]{0,19}$/;

function maskerWith(patterns: UserPatterns): Masker {
  const known = new KnownSecrets();
  // One snapshot shares most of its context with the next.
  const studied = new WeakSet<object>();

  /** Learns from a value, and gives its texts, each with the secrets that it shows by itself. */
  function study(value: unknown, seen?: WeakSet<object>): Map<string, Stretch[]> {
    const texts = new Map<string, Stretch[]>();
    const note: Visit = (text, secrecy) => {
      if (secrecy === 'secret' || (secrecy === 'inside' && NO_PLAIN_WORD.test(text))) known.add(text);
      if (texts.has(text)) return text;
      const stretches = findShapes(text).concat(findAssignments(text));
      for (const { start, end, isDoubtful } of stretches) if (!isDoubtful) known.add(text.slice(start, end));
      texts.set(text, stretches);
      return text;
    };
    mapLeaves(value, note, seen);
    return texts;
  }

  function mask<T>(value: T): T {
    const texts = study(value);
    const matchesIn = patterns.search([...texts.keys()]);
    return mapLeaves(value, (text, secrecy) => {
      // Readers rely on the names of fields, even if a password or a pattern happens to be like one.
      if (secrecy === 'key' && FIELD_NAME.test(text)) return text;
      if (secrecy === 'secret' || secrecy === 'inside') return text && MASK;
      return cover(text, known.find(text).concat(texts.get(text) ?? [], matchesIn(text)));
    }) as T;
  }

  return {
    text: mask,
    value: mask,
    learn: (value) => void study(value, studied),
    get learnt() {
      return known.size;
    },
    get problem() {
      return patterns.problem;
    },
  };
}
