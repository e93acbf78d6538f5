import { quote } from '../../../values/text.js';
import type { Names } from '../../procedure/Names.js';
import { ENDINGS, NEXT, type Step } from '../../procedure/Procedure.js';
import { returnsTo, verdictStep } from '../../procedure/routes.js';
import { bullets, paragraphs } from '../../procedure/template.js';
import { withArguments } from '../../procedure/withArguments.js';
import { boundIn } from './linkPhases.js';
import { type Heading, linesOf } from './outlineOf.js';
import type { Page } from './Page.js';
import { captionOf, type Place } from './Place.js';
import { type SectionKind, sectionKindOf } from './vocabulary.js';

const DEFAULT_REPAIRS = 2;
const RULES = /^\W*((strict|important|critical|general) )?(rules|do not)\W*$/i;

/** What follows the steps: the validation with its repairs, and a combo's report. The steps are taken already. */
export function readEnding(page: Page, places: readonly Place[], names: Names, isCombo: boolean): Step[] {
  const sections = (kind: SectionKind): Heading[] =>
    page.headings.filter(({ title, line }) => sectionKindOf(title) === kind && !page.isTaken(line));
  const take = (heading: Heading): string => {
    const end = page.endOf(heading);
    // Rules for all phases often stand last, under no banner of their own.
    const rules = linesOf({ line: heading.end + 1, end }).find(
      (line) => !page.isCode(line) && RULES.test(page.text(line)),
    );
    return withArguments(page.takeSection(heading, isCombo && rules ? rules - 1 : end));
  };
  for (const heading of isCombo ? sections('telemetry') : []) {
    take(heading);
    page.source.warn(
      heading.line,
      `The section ${quote(heading.title)} is left out. The journal of a run records each step.`,
    );
  }
  const [output] = isCombo ? sections('output').toSorted((a, b) => a.depth - b.depth) : [];
  const report = output && take(output);
  const [heading] = sections('validation').filter((one) => one !== page.title);
  const criteria = heading && (take(heading) || (isCombo && 'Each phase did all that it was to do.'));
  const reporting = {
    kind: 'instruction',
    title: 'Report',
    text: paragraphs('Give the user this report:', report),
  } as const;
  const last: Step[] = report ? [{ name: names.state('report'), line: output.line, work: reporting }] : [];
  if (!heading || !criteria) return last;

  const [validate, repair] = [names.state('validate'), names.state('repair')];
  const stated = boundIn(heading.title) ?? (isCombo ? boundIn(criteria) : undefined);
  const bound = returnsTo(validate, stated ?? DEFAULT_REPAIRS, report ? NEXT : undefined);
  const task = 'Check the work against this, and change nothing: a step that mends it follows if needed.';
  const checking = verdictStep(validate, heading.line, withArguments(heading.title), paragraphs(task, criteria), {
    to: repair,
    bound,
  });
  const text = paragraphs(
    'The validation found that the work falls short. Do again what is needed to meet this:',
    criteria,
    bullets(
      'The steps were:',
      places.map((place) => withArguments(captionOf(place))),
    ),
  );
  const mending: Step = {
    name: repair,
    line: heading.line,
    work: { kind: 'instruction', title: 'Repair', text },
    next: [{ to: validate }],
    isAside: true,
  };
  // The report is given even then, but the run does not count as completed.
  for (const step of last) step.next = [{ guard: checking.next?.[0]?.guard, to: ENDINGS.outOfRounds }];
  return [checking, mending, ...last];
}
