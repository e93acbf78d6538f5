import { isSecretFlag, isSecretKey, SECRET_STEM } from './isSecretKey.js';
import type { Stretch } from './Stretch.js';

const KEY =
  /(?<![\w-])([\w-]{3,100})(?:(?:\\?["'`]|\*\*)?\]?([ \t]{0,20}(?:=>|:=|:(?!:)|=(?!=))[ \t]{0,20})|(?<=(?<![\w-])-[\w-]+)(?:\\?["'], *| +))/g;
const QUOTE = /\\?["'`]/y;
const WORD = /[^\s"'`]*/y;
const QUERY_VALUE = /[^\s"'`&#]*/y;
/** These headers hold several words. */
const HEADER = /authorization|cookie/i;
const REST_OF_LINE = /[^\r\n"'`]*/y;
/** What stands in the place of a secret without being one. */
const NO_SECRET = /^(?:true|false|null|undefined|\$\{\{?|\$\{?[A-Z_]+\}?|\{\{|\*+)$/;

/** Values that a text gives to secret keys: `password=…`, `"token": "…"`, `Authorization: …` and `--token …`. */
export function findAssignments(text: string): Stretch[] {
  const found: Stretch[] = [];
  if (!SECRET_STEM.test(text)) return found;
  KEY.lastIndex = 0;
  for (let match = KEY.exec(text); match; match = KEY.exec(text)) {
    const [, key = '', sign] = match;
    if (!(sign ? isSecretKey(key) : isSecretFlag(key))) continue;
    const before = text.charAt(match.index - 1);
    // A path with a message about it, as in the refusal `/password: is required`.
    if (before === '/' && sign === ': ') continue;
    const pattern = HEADER.test(key) ? REST_OF_LINE : /[?&]/.test(before) ? QUERY_VALUE : WORD;
    const value = quotedAt(text, KEY.lastIndex) ?? bareAt(text, KEY.lastIndex, pattern, sign);
    if (!value) continue;
    KEY.lastIndex = value.end;
    if (value.end > value.start && !NO_SECRET.test(text.slice(value.start, value.end))) found.push(value);
  }
  return found;
}

function quotedAt(text: string, index: number): Stretch | undefined {
  const quote = matchAt(QUOTE, text, index);
  if (!quote) return undefined;
  const start = index + quote.length;
  let end = start;
  while (end < text.length && text[end] !== '\n' && !text.startsWith(quote, end)) end += text[end] === '\\' ? 2 : 1;
  return { start, end: Math.min(end, text.length) };
}

function bareAt(text: string, start: number, pattern: RegExp, sign: string | undefined): Stretch | undefined {
  // Another flag follows, or a structure whose own keys will be looked at.
  if (sign !== '=' && (sign ? /[{[]/ : /-/).test(text[start] ?? '')) return undefined;
  let end = start + matchAt(pattern, text, start).length;
  while (end > start && ',;)}\\'.includes(text.charAt(end - 1))) end--;
  return { start, end, isDoubtful: sign !== '=' && !/\d/.test(text.slice(start, end)) };
}

function matchAt(sticky: RegExp, text: string, index: number): string {
  sticky.lastIndex = index;
  return sticky.exec(text)?.[0] ?? '';
}
