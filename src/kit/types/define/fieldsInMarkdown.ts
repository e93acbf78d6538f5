import type { JsonObject } from '../../../values/json.js';
import { keyOf } from '../Fields.js';

type Shape = 'word' | 'prose' | 'list';

/** The keys of a description, each with the titles that stand for it, the best first. */
const KEYS: readonly (readonly [key: string, shape: Shape, ...titles: string[]])[] = [
  ['name', 'word', 'artifact name', 'type name', 'artifact type'],
  ['purpose', 'prose', 'description', 'primary purpose', 'summary', 'executive summary', 'overview'],
  ['format', 'word'],
  ['file_pattern', 'word', 'pattern'],
  ['content_type', 'word', 'mime type'],
  ['schema_properties', 'list', 'properties', 'fields'],
  ['required_fields', 'list', 'required'],
  ['producers', 'list'],
  ['consumers', 'list'],
  ['related_types', 'list'],
  ['validation_rules', 'list', 'rules'],
];
const TITLES = new Set(KEYS.flatMap(([key, , ...titles]) => [key, ...titles].map(keyOf)));
const BULLET = /^\s*(?:[-*+•]|\d+[.)])\s+/;
const RULER = /^\s*(?:-{3,}|={3,})\s*$/;

interface Section {
  readonly title: string;
  /** It is a heading, and not a label such as `**Format**:` within one. */
  readonly isHeading: boolean;
  /** What follows the colon comes first. */
  readonly lines: string[];
}

/** A Markdown description in the shape of a JSON one, and the titles of the sections that have no part in it. */
export function fieldsInMarkdown(text: string): { fields: JsonObject; unread: string[] } {
  const sections = sectionsOf(text).filter(({ lines }) => lines.some((line) => line.trim()));
  const ranked = [...sections.filter(({ isHeading }) => isHeading), ...sections.filter(({ isHeading }) => !isHeading)];
  const used = new Set<Section>();
  const entries = KEYS.flatMap(([key, shape, ...others]) => {
    const found = [key, ...others].map((title) => ranked.filter((section) => keyOf(section.title) === keyOf(title)));
    const all = found.find((some) => some.length > 0) ?? [];
    const taken = shape === 'list' ? all : all.slice(0, 1);
    for (const section of taken) used.add(section);
    return taken[0] ? [[key, shape === 'list' ? taken.flatMap(itemsOf) : textOf(taken[0], shape)] as const] : [];
  });
  const title = /^#[ \t]+([\w.-]+)[ \t]*$/m.exec(text)?.[1];
  return {
    fields: { ...(title && !TITLES.has(keyOf(title)) && { name: title }), ...Object.fromEntries(entries) },
    unread: sections.filter((section) => !used.has(section)).map((section) => section.title),
  };
}

/** Goes by lines, since a Markdown parser would take the stars of a file pattern for emphasis. */
function sectionsOf(text: string): Section[] {
  const sections: Section[] = [];
  const lines = text.replace(/<!--[\s\S]*?(?:-->|$)/g, '').split('\n');
  let fence: string | undefined;
  for (const [index, line] of lines.entries()) {
    const mark = /^\s*(```|~~~)/.exec(line)?.[1];
    if (mark && (fence ?? mark) === mark) fence = fence ? undefined : mark;
    else if (!RULER.test(line)) {
      const opened = fence ? undefined : sectionAt(line, lines[index + 1] ?? '', sections.at(-1));
      if (opened) sections.push(opened);
      else sections.at(-1)?.lines.push(line);
    }
  }
  return sections;
}

function sectionAt(line: string, next: string, current: Section | undefined): Section | undefined {
  const heading = /^\s{0,3}#{1,6}(.*)$/.exec(line)?.[1]?.trimEnd().replace(/\s#+$/, '');
  const [written = '', ...rest] = (heading ?? line).replace(BULLET, '').split(':');
  // The marks of `**Format:** JSON` close after the colon.
  const isOpen = /^\s*(\*\*|__)/.test(written) && !/(\*\*|__)\s?$/.test(written);
  const value = isOpen ? rest.join(':').replace(/^(\*\*|__)|(\*\*|__)$/, '') : rest.join(':');
  const title = written.replace(/[*`]|__/g, '').trim();
  if (heading !== undefined) return { title, isHeading: true, lines: [value] };
  if (!TITLES.has(keyOf(title))) return undefined;
  // In a list of properties, `description: …` is a property.
  const isInList = KEYS.some(
    ([key, shape, ...titles]) => shape === 'list' && [key, ...titles].map(keyOf).includes(keyOf(current?.title ?? '')),
  );
  if ((BULLET.test(line) || /^\s/.test(line)) && (isInList || !/\*\*|__/.test(written))) return undefined;
  const isLabel = rest.length > 0 || /^(\*\*|__)/.test(line) || RULER.test(next);
  return isLabel ? { title, isHeading: false, lines: [value] } : undefined;
}

function textOf({ lines }: Section, shape: Shape): string {
  if (shape === 'prose') return lines.join('\n').trim();
  const line = (lines.find((one) => one.trim()) ?? '').replace(BULLET, '').trim();
  return (
    /^(`|"|')(.+?)\1(?:\s+\(.*)?$/.exec(line.replace(/`,\s*`/g, ', '))?.[2] ??
    /^\*\*([^*/]+)\*\*$/.exec(line)?.[1] ??
    line
  );
}

/** Bullets, lines, or names on the title's line. What is indented below a bullet belongs to it. */
function itemsOf({ lines: [first = '', ...rest] }: Section): string[] {
  const items = first.split(/,(?![^(]{0,200}\))/);
  const indentOf = (line: string): number => line.search(/\S/);
  const lines = rest.filter((line) => line.trim());
  const margin = lines.find((line) => BULLET.test(line));
  for (const line of lines) {
    const goesOn = margin !== undefined && indentOf(line) > indentOf(margin);
    items.push(goesOn ? `${items.pop()} ${line.trim()}` : line.replace(BULLET, ''));
  }
  return items.map((item) => item.trim()).filter((item) => item && !/^(none|n\/a)\.?$/i.test(item));
}
