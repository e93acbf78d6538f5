import { getOwn, type JsonObject } from '../../values/json.js';
import type { Random } from './Random.js';
import { textMatching } from './textMatching.js';

/** The literals in a program's guards: the values most likely to turn them. */
export interface Hints {
  readonly texts: readonly string[];
  readonly numbers: readonly number[];
}

const formats: Readonly<Record<string, (digit: number) => string>> = {
  date: (digit) => `2030-01-0${digit}`,
  time: (digit) => `0${digit}:00:00Z`,
  'date-time': (digit) => `2030-01-0${digit}T00:00:00Z`,
  'iso-time': (digit) => `0${digit}:00:00Z`,
  'iso-date-time': (digit) => `2030-01-0${digit}T00:00:00Z`,
  duration: (digit) => `P${digit}D`,
  uri: (digit) => `https://example.com/${digit}`,
  url: (digit) => `https://example.com/${digit}`,
  'uri-reference': (digit) => `/page/${digit}`,
  'uri-template': (digit) => `/page/${digit}/{id}`,
  email: (digit) => `user${digit}@example.com`,
  hostname: (digit) => `host${digit}.example.com`,
  ipv4: (digit) => `192.0.2.${digit}`,
  ipv6: (digit) => `2001:db8::${digit}`,
  uuid: (digit) => `00000000-0000-4000-8000-00000000000${digit}`,
  regex: (digit) => `a{${digit}}`,
  byte: (digit) => btoa(String(digit)),
  'json-pointer': (digit) => `/${digit}`,
  'json-pointer-uri-fragment': (digit) => `#/${digit}`,
  'relative-json-pointer': (digit) => `${digit}/a`,
};

export function makeText(schema: JsonObject, random: Random, hints: Hints): string {
  const { format, pattern, minLength = 0, maxLength = Number.POSITIVE_INFINITY } = schema;
  const [least, most] = [Number(minLength), Number(maxLength)];
  const formatted = getOwn(formats, String(format))?.(1 + Math.floor(random.fraction() * 9));
  if (formatted && (pattern === undefined || random.chance(0.5))) return formatted;
  if (typeof pattern === 'string') return textMatching(pattern, random, least).padEnd(least, 'a');
  const plain = ['', 'a', 'b', 'Two words', `text ${Math.floor(random.fraction() * 1000)}`];
  if (most <= 1000 && random.chance(0.1)) return 'a'.repeat(most);
  const text = hints.texts.length > 0 && random.chance(0.4) ? random.pick(hints.texts) : random.choose(plain);
  return text.padEnd(least, 'a').slice(0, most);
}

export function makeNumber(schema: JsonObject, isInteger: boolean, random: Random, hints: Hints): number {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum, multipleOf } = schema;
  const numbers = (...values: unknown[]): number[] => values.filter((value) => typeof value === 'number');
  const [low, high] = [
    Math.max(...numbers(minimum, exclusiveMinimum)),
    Math.min(...numbers(maximum, exclusiveMaximum)),
  ];
  const unit = typeof multipleOf === 'number' ? multipleOf : isInteger ? 1 : undefined;
  const near = (value: number): number[] => [value, value + (unit ?? 1), value - (unit ?? 1)];
  const allowed = (candidates: number[]): number[] =>
    candidates
      // Adding 0 turns -0 into 0.
      .map((value) => (unit ? Math.round(value / unit) * unit : value) + 0)
      .filter((value) => Number.isFinite(value) && value >= low && value <= high)
      .filter((value) => value !== exclusiveMinimum && value !== exclusiveMaximum);
  const small = allowed([0, ...near(low), 1, 2, 3]);
  const hinted = allowed(hints.numbers.flatMap(near));
  const spread = allowed([...near(high), low + (high - low) * random.fraction(), -1, 0.5, 10, 100]);
  const [usual, rare] = [[...small, ...allowed([high])], random.pick([hinted, spread])];
  const isRare = rare.length > 0 && (usual.length === 0 || (!random.lean && random.chance(0.5)));
  return (isRare ? random.pick(rare) : random.choose(usual)) ?? 0;
}
