import { slugOf } from '../../procedure/Names.js';
import type { Param } from '../../procedure/Procedure.js';
import { linesOf } from './outlineOf.js';
import type { Page } from './Page.js';
import { sectionKindOf } from './vocabulary.js';

const NAMED =
  /^(?:\*\*|__)?`([^`]{1,40})`(?:\*\*|__)?(.*)|^(?:\*\*|__)([^*]{1,40}?):?(?:\*\*|__)(.*)|^([\p{L}_][\p{L}\p{N}_-]*)((?: \([^)]*\))?(?::| [—–-]) .*)/u;

/** A param for each row or top-level item of the inputs. The section's own text stays among the rules. */
export function readInputs(page: Page, isStep: (line: number) => boolean): Param[] {
  const heading = page.headings.find(({ title, line }) => sectionKindOf(title) === 'inputs' && !isStep(line));
  const lines = heading ? linesOf({ line: heading.end + 1, end: page.endOf(heading) }) : [];
  const texts = lines.filter((line) => !page.isCode(line) && !isStep(line)).map((line) => page.text(line).trimEnd());
  const [header = [], , ...rows] = texts.filter((text) => text.startsWith('|')).map(cellsOf);
  const items = texts.flatMap((text) => /^ ?(?:[-*+]|\d+[.)]) +(?:\[.\] )?(.+)/.exec(text)?.[1] ?? []);
  const params = [...rows.map((row) => fromRow(header, row)), ...items.map(fromItem)];
  return [
    ...new Map(
      params.filter(({ name }) => name && !/^(none|n_a|__proto__)$/.test(name)).map((param) => [param.name, param]),
    ).values(),
  ];
}

function cellsOf(row: string): string[] {
  return row
    .replace(/^\||\|$/g, '')
    .split(/(?<!\\)\|/)
    .map((cell) => cell.trim());
}

function fromRow(header: readonly string[], row: readonly string[]): Param {
  const cell = (title: RegExp): string => row[header.findIndex((text) => title.test(text))] ?? '';
  const description = cell(/descr|purpose|meaning|notes/i) || row.slice(1).join(', ');
  return paramOf(
    row[0] ?? '',
    description,
    /^\W*(y|true|required)|[✓✔✅]/iu.test(cell(/required/i)),
    cell(/default/i).replace(/^[—–-]$|`/g, ''),
  );
}

function fromItem(item: string): Param {
  const [, ...parts] = NAMED.exec(item) ?? [];
  const [name, rest = ''] = parts.filter((part) => part !== undefined);
  const description = name === undefined ? item : rest.replace(/^[\s:—–-]+/, '');
  const words = item
    .split(/[,:(?]| or /)[0]
    ?.replace(/^(the|an?) /i, '')
    .split(' ')
    .slice(0, 4)
    .join(' ');
  return paramOf(name ?? words ?? '', description, /[(,] ?required\b|^required\b/i.test(description), '');
}

function paramOf(name: string, description: string, isRequired: boolean, givenDefault: string): Param {
  const fallback = givenDefault || /\bdefaults?(?::| is| to)? `([^`]+)`/i.exec(description)?.[1];
  const schema = { type: 'string', ...(description && { description }), ...(fallback && { default: fallback }) };
  return { name: slugOf(name.toLowerCase(), 40).replaceAll('-', '_'), schema, required: isRequired && !fallback };
}
