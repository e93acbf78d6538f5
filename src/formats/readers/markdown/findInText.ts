import { limits } from '../../../values/limits.js';
import { type Heading, type Span, spanOf } from './outlineOf.js';
import type { Page } from './Page.js';
import { isContingent, isElsewhere, type Place } from './Place.js';
import { CONTINGENCY, labelOf, numberingOf, plainTitle, sectionKindOf } from './vocabulary.js';

const BOLD = /^(?:\*\*|__)(.+?)(?:\*\*|__)/;
const MARKER = /^\s*(?:(\d+)[.)]|[-*+])\s*(?:\[.\] )?/;
/** One more than may be imported is enough to refuse a page by. */
const ENOUGH = limits.importedItems + 1;

/** Steps that begin with `**Step 1: Collect**`, `**1. Collect**` or `Step 1: Collect`. */
export function findLabels(page: Page, scope: Span): Place[] {
  const marks = page.outline.labelLines.flatMap((line) => {
    if (line < scope.line || line > scope.end) return [];
    const text = page
      .text(line)
      .slice(0, 300)
      .replace(/^\s*[-*+] +(\[.\] +)?/, '')
      .trim();
    const [plain, bold] = [plainTitle(text), BOLD.exec(text)?.[1]];
    const label = labelOf(plain) ?? (bold ? numberingOf(plain) : undefined);
    // A sentence may begin with "Step 2" too.
    if (!label || !(bold || /[:：.)—–-]\s*$/.test(plain.slice(0, plain.length - label.subject.length)))) return [];
    const subject = (bold && (labelOf(bold) ?? numberingOf(bold))?.subject) || firstClause(label.subject);
    return { ...label, line, subject, title: `${label.isStep ? 'Step' : 'Phase'} ${label.number}` };
  });
  if (marks.length < 2) return [];
  return marks
    .slice(0, ENOUGH)
    .map((mark, index) => ({ ...mark, end: Math.min(page.endOf(mark), (marks[index + 1]?.line ?? Infinity) - 1) }));
}

/** Steps that are the items of top-level lists. `top` is the heading above all of `scope`. */
export function findListItems(
  page: Page,
  scope: Span,
  top: Heading | undefined,
  { ordered, fewest }: { ordered: boolean; fewest: number },
): Place[] {
  const leadOf = (line: number): string => page.text(line - 1).trim() || page.text(line - 2).trim();
  const lists = page.outline.lists.filter((list) => {
    const { line } = spanOf(list);
    if (!!list.ordered !== ordered || line < scope.line || line > scope.end) return false;
    // A list that a line such as "Rules:" leads in is not the procedure either.
    const lead = leadOf(line);
    const isOther = /^[^.#]{1,30}:(\*\*)?$/.test(lead) && (sectionKindOf(lead) ?? 'steps') !== 'steps';
    return !isOther && !isElsewhere(page, line, top);
  });
  // What to do on a failure is told to every step, unless it is all that the page has.
  const usual = lists.filter((list) => {
    const { line } = spanOf(list);
    const isLedIn = list !== lists[0] && /:\W*$/.test(leadOf(line)) && CONTINGENCY.test(leadOf(line));
    return !isLedIn && !isContingent(page, line, top);
  });
  const items = (usual.length > 0 ? usual : lists).flatMap(({ children }) => children.map(spanOf)).slice(0, ENOUGH);
  if (items.length < fewest) return [];
  const numbers = items.map(({ line }) => MARKER.exec(page.text(line))?.[1]);
  const isCounted = new Set(numbers).size === numbers.length;
  return items.map(({ line, end }, index) => {
    const text = page.text(line).slice(0, 300).replace(MARKER, '');
    const number = (isCounted && numbers[index]) || String(index + 1);
    const [following, sectionEnd] = [items[index + 1]?.line ?? Infinity, page.endOf({ line })];
    // What stands unindented between two items belongs to the first, as does code right after the last.
    let last = following <= sectionEnd ? following - 1 : end;
    while (last < Math.min(sectionEnd, following - 1) && (page.isCode(last + 1) || !page.text(last + 1).trim())) last++;
    const subject = BOLD.exec(text)?.[1] ?? firstClause(text);
    return {
      line,
      end: last,
      title: `Step ${number}`,
      subject: labelOf(subject)?.subject || subject,
      number,
      isStep: true,
    };
  });
}

function firstClause(text: string): string {
  const [clause = ''] = text.replace(/^\(.*?\) |^optional(ly|:),? /i, '').split(/[.,:;!?](?:\s|$)|[。，：(]| [—–-] /);
  const words = clause.split(' ').filter((word) => !/^(the|an?)$/i.test(word));
  return words
    .slice(0, 4)
    .join(' ')
    .replace(/( (and|or|to|of|for|in|on|with|from|by|is))+$/i, '');
}
