import { findLabels, findListItems } from './findInText.js';
import type { Heading, Span } from './outlineOf.js';
import type { Page } from './Page.js';
import { isContingent, isElsewhere, type Place } from './Place.js';
import { CONTINGENCY, labelOf, numberingOf, sectionKindOf } from './vocabulary.js';

const PRELUDE = /^(pre-?flight|set-?up|preparation)\b/i;

/** The steps of a page, found by the surest sign that it has. */
export function findSteps(page: Page): Place[] {
  const sections = page.headings.filter(({ title }) => sectionKindOf(title) === 'steps' && !CONTINGENCY.test(title));
  const section =
    sections.findLast(({ title }) => /^\W*(pipeline )?steps\W*$/i.test(title)) ??
    sections.find((one) => one !== page.title) ??
    sections[0];
  const whole = { line: 1, end: page.lines.length };
  const searches = [
    () => underHeadings(page, labelled(page)),
    ...(section ? searchesIn(page, section) : []),
    () => underHeadings(page, numbered(page.headings.filter(({ line }) => !isElsewhere(page, line, page.title)))),
    () => findLabels(page, whole),
    () => findListItems(page, whole, page.title, { ordered: true, fewest: 2 }),
  ];
  for (const search of searches) {
    const places = search();
    if (places.length > 0) return places;
  }
  return [];
}

/** In a section that is said to hold the steps, lesser signs will do. */
function searchesIn(page: Page, section: Heading): (() => Place[])[] {
  const scope: Span = { line: section.end + 1, end: page.endOf(section) };
  const inner = page.headings.filter(({ line }) => line >= scope.line && line <= scope.end);
  const items = (ordered: boolean): Place[] => findListItems(page, scope, section, { ordered, fewest: 1 });
  const opensWithList = (): boolean => (items(true)[0]?.line ?? Infinity) < (inner[0]?.line ?? Infinity);
  return [
    () => underHeadings(page, numbered(inner)),
    () => findLabels(page, scope),
    () => (section === page.title || opensWithList() ? items(true) : []),
    () => underHeadings(page, withoutAppendix(outermost(inner))),
    () => items(true),
    () => items(false),
  ];
}

function outermost(headings: readonly Heading[]): Heading[] {
  const depth = Math.min(...new Set(headings.map((heading) => heading.depth)));
  return headings.filter((heading) => heading.depth === depth);
}

function withoutAppendix(headings: readonly Heading[]): Heading[] {
  const steps = headings.filter(({ title }) => !['other', 'inputs'].includes(sectionKindOf(title) ?? ''));
  return sectionKindOf(steps.at(-1)?.title ?? '') === 'validation' ? steps.slice(0, -1) : steps;
}

function numbered(headings: readonly Heading[]): Heading[] {
  const found = outermost(headings.filter(({ title }) => numberingOf(title)));
  return found.length > 1 ? found : [];
}

function labelled(page: Page): Heading[] {
  const banners = page.headings.filter(({ depth, title }) => depth === 0 && (labelOf(title) || PRELUDE.test(title)));
  if (banners.some(({ title }) => labelOf(title))) return banners;
  const isExample = ({ line }: Heading): boolean =>
    page.enclosing(line).some((heading) => heading !== page.title && /^examples?\b/i.test(heading.title));
  const all = page.headings.filter((one) => labelOf(one.title) && !isExample(one));
  const usual = all.filter(({ line }) => !isContingent(page, line, page.title));
  const found: Heading[] = [];
  for (const heading of usual.length > 0 ? usual : all) {
    const above = found.at(-1);
    const isBelow = above && heading.depth > above.depth && heading.line <= page.endOf(above);
    const [own, other] = [labelOf(heading.title), labelOf(above?.title ?? '')];
    const countsOn = own?.isStep === other?.isStep && Number(own?.number) === Number(other?.number) + 1;
    // A phase that holds steps only groups them. A step that goes on with the count is no part of the one above it.
    if (isBelow && own?.isStep && !other?.isStep) found.splice(-1, 1, heading);
    else if (!isBelow || countsOn) found.push(heading);
  }
  return found;
}

function underHeadings(page: Page, headings: readonly Heading[]): Place[] {
  return headings.map((heading, index) => {
    const { line, title, depth } = heading;
    const number = depth === 0 ? '' : String(index + 1);
    const label = labelOf(title) ?? numberingOf(title) ?? { isStep: true, number, subject: title };
    const following = headings[index + 1];
    const groups = following ? page.enclosing(following.line) : [];
    // A heading of no known kind between two steps belongs to the first, whatever its level.
    const isEnd = (other: Heading): boolean => {
      if (other === following || groups.includes(other) || /^self.healing/i.test(other.title)) return true;
      return other.depth <= depth && (!following || sectionKindOf(other.title) !== undefined);
    };
    const end = page.headings.find((other) => other.line > line && isEnd(other))?.line ?? page.lines.length + 1;
    return { ...label, line, end: end - 1, heading, title };
  });
}
