import { basename, dirname } from 'node:path';
import { limits } from '../../../values/limits.js';
import { Names } from '../../procedure/Names.js';
import { ENDINGS, type Procedure } from '../../procedure/Procedure.js';
import { concludingStep } from '../../procedure/routes.js';
import { paragraphs, variable } from '../../procedure/template.js';
import { ARGUMENTS, ARGUMENTS_PLACEHOLDER, withArguments } from '../../procedure/withArguments.js';
import type { Source } from '../../source/Source.js';
import { findSteps } from './findSteps.js';
import { isUndoing, linkPhases } from './linkPhases.js';
import type { Heading } from './outlineOf.js';
import type { Page } from './Page.js';
import type { Place } from './Place.js';
import { readEnding } from './readEnding.js';
import { readInputs } from './readInputs.js';
import { readPhase } from './readPhase.js';
import { sectionKindOf } from './vocabulary.js';

/** A flow, a combo, or any page with steps. Whatever belongs to no step applies to all of them. */
export function readMarkdown(page: Page, isCombo: boolean): Procedure {
  const { source } = page;
  const { fields } = source;
  const places = findSteps(page);
  if (places.length === 0) {
    throw source.refusal(
      undefined,
      'The page has no steps. Give it headings such as "## Step 1: Plan", or a numbered list.',
    );
  }
  if (places.length > limits.importedItems) {
    throw source.refusal(undefined, `The page has more steps than the limit of ${limits.importedItems}. Split it.`);
  }
  const inputs = readInputs(page, (line) => places.some((place) => line >= place.line && line <= place.end));
  const names = new Names();
  const contexts = groupTexts(page, places);
  const phases = places.map((place, index) => readPhase(page, place, contexts[index] ?? '', names));
  linkPhases(source, phases);
  const ending = readEnding(page, places, names, isCombo);
  const undone = phases.filter(isUndoing).flatMap(({ parts }) => parts.map(({ step }) => step.name));
  if (undone.length > 0) {
    const guards = undone.map((name) => `${variable('steps', name)} != nil`);
    ending.push(concludingStep(names, guards, ENDINGS.rolledBack));
  }
  for (const heading of page.headings.filter(({ title }) => sectionKindOf(title) === 'steps')) {
    if (heading !== page.title && places.some(({ line }) => page.enclosing(line).includes(heading)))
      page.take(heading.line, heading.end);
  }
  const takesArguments = isCombo || inputs.length === 0 || source.body.search(ARGUMENTS_PLACEHOLDER) >= 0;
  if (fields.has('allowed-tools'))
    fields.get('allowed-tools').warn('is kept in meta.source, but Stepchart does not limit tools.');
  return {
    name: nameOf(source),
    description: fields.get('description').text() ?? page.title?.title,
    about: fields.pick(
      'version',
      'category',
      'platforms',
      'allowed-tools',
      'disable-model-invocation',
      'argument-hint',
      'tags',
      'author',
      'license',
      'metadata',
    ),
    params: [
      ...(takesArguments ? [ARGUMENTS] : []),
      ...inputs.filter(({ name }) => !takesArguments || name !== ARGUMENTS.name),
    ],
    rules: withArguments(page.rest()),
    steps: [...phases.flatMap(({ step, joining }) => (joining ? [step, joining] : step)), ...ending],
  };
}

/** A flow's name has a prefix that its folder and its users leave off. */
function nameOf({ fields, file }: Source): string | undefined {
  const name = fields.get('name').text();
  const isFlow = basename(dirname(dirname(file))) === 'flows' || name === `workflow-${basename(dirname(file))}`;
  return isFlow ? name?.replace(/^workflow-/, '') : name;
}

/** For each step, the heading and the opening of the section that groups it with some of the others. */
function groupTexts(page: Page, places: readonly Place[]): string[] {
  const texts = new Map<Heading, string>();
  const own = new Set(places.map(({ heading }) => heading));
  const groups = places.map(({ line }) => page.enclosing(line).filter((heading) => !own.has(heading)));
  return places.map(({ line }, index) => {
    const [group] = groups[index] ?? [];
    if (!group || groups.every((others) => others.includes(group)) || group === page.title) return '';
    const opening = texts.get(group) ?? paragraphs(`Part of: ${group.title}`, page.takeSection(group, line - 1));
    texts.set(group, opening);
    return opening;
  });
}
