import { functionWords, workWords } from './stopWords.js';

/** Enough to tell a text's subject. */
const MOST_CHARACTERS = 20_000;
const WORD =
  /\p{sc=Han}+|[\p{sc=Katakana}ー]+|\p{sc=Hangul}+|(?:(?![\p{scx=Han}\p{scx=Kana}\p{scx=Hira}\p{sc=Hangul}])[\p{L}\p{M}\p{N}])+/gu;
/** A function's name is a subject, even if it is as plain a word as `add`. */
const CALL = /\b[a-z]+(?=\((?!e?s\)))/g;
const HAN = /^\p{sc=Han}/u;
const UNSPACED = /^[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;

/** The search terms of a text in any language. */
export const termsOf = tokenizer([]);

/** Those of them that tell what the text is about, as against the kind of work. */
export const subjectTermsOf = tokenizer(workWords);

function tokenizer(inAnyForm: readonly string[]): (text: string) => string[] {
  const stopWords = [...functionWords, ...inAnyForm];
  const han = stopWords.filter((word) => HAN.test(word)).sort((a, b) => b.length - a.length);
  const hanStops = new RegExp(han.join('|'), 'u');
  const stops = new Set(stopWords.map(fold));
  // Only these are known by their stems: "theme" is no form of "them", nor "date" of the Dutch "dat".
  const stopStems = new Set(inAnyForm.map(fold).map(stemOf));
  const partsOf = (word: string): string[] => {
    // Chinese has no spaces, and dictionaries lack technical words, so each pair of characters counts as a word.
    if (HAN.test(word)) return word.split(hanStops).flatMap(pairsOf);
    if (!UNSPACED.test(word)) return [word];
    return [...new Intl.Segmenter(undefined, { granularity: 'word' }).segment(word)].map(({ segment }) => segment);
  };
  return (text) => {
    const spaced = text.slice(0, MOST_CHARACTERS).replace(/(?<=\p{Ll}{2})(?=\p{Lu}\p{Ll})/gu, ' ');
    const terms = (fold(spaced).match(WORD) ?? [])
      .flatMap(partsOf)
      .filter((word) => word.length > 1 && !stops.has(word) && !/^\d{1,2}$/.test(word))
      .map(stemOf)
      .filter((stem) => !stopStems.has(stem));
    const calls = (spaced.match(CALL) ?? []).filter((name) => stops.has(name));
    return [...terms, ...calls.map((name) => `${name}()`)];
  };
}

/** Without case, accents and the wide forms of letters. */
function fold(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC')
    .toLowerCase();
}

function pairsOf(text: string): string[] {
  const characters = [...text];
  return characters.slice(1).map((character, index) => `${characters[index]}${character}`);
}

/** Cuts endings off. A word's beginning stands for it, which serves languages that have no rule here. */
function stemOf(word: string): string {
  if (/^\p{sc=Hangul}/u.test(word)) return word.slice(0, 2);
  if (/^\p{sc=Cyrillic}/u.test(word)) return word.replace(/(?<=.{3})[аеиоуыьэюя]+[вмх]?и?$/u, '').slice(0, 6);
  if (!/^[a-z]+$/.test(word)) return word;
  return word
    .replace(/(?<=..)ie[sd]$/, 'y')
    .replace(/(?<=..[^su])s$/, '')
    .replace(/(?<=...)(?:ing|ed|er)$|(?<=....)(?:ation|ion|ate|ly)$/, '')
    .replace(/(?<=...)e$/, '')
    .replace(/(?<=..)([^aeiou])\1$/, '$1')
    .slice(0, 7);
}
