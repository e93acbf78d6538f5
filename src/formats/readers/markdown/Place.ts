import type { Heading, Span } from './outlineOf.js';
import type { Page } from './Page.js';
import { CONTINGENCY, type Label, sectionKindOf } from './vocabulary.js';

/** Where a step stands on a page. */
export interface Place extends Span, Label {
  /** Absent for an item of a list, and for a label that begins a paragraph: those are part of the step's text. */
  readonly heading?: Heading;
  readonly title: string;
}

/** Whether a line is in a section below `top` that is about something else, such as the inputs or an example. */
export function isElsewhere(page: Page, line: number, top: Heading | undefined): boolean {
  return page
    .enclosing(line)
    .some((heading) => heading.line > (top?.line ?? 0) && (sectionKindOf(heading.title) ?? 'steps') !== 'steps');
}

/** Whether a line is in a section below `top` on what to do if the procedure goes wrong. */
export function isContingent(page: Page, line: number, top: Heading | undefined): boolean {
  return page.enclosing(line).some((heading) => heading.line > (top?.line ?? 0) && CONTINGENCY.test(heading.title));
}

/** Enough to tell a step by, without its text. */
export function captionOf({ heading, title, subject }: Place): string {
  return heading ? title : `${title}: ${subject}`;
}
