import { copyFileSync, mkdirSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { writeChange } from '../../kit/documents/writeChange.js';
import { findOverlap } from '../../kit/lessons/findOverlap.js';
import { Proposals } from '../../kit/lessons/Proposals.js';
import { planLesson } from '../../kit/lessons/planLesson.js';
import { type Learned, readLearned } from '../../kit/lessons/readLearned.js';
import type { Form } from '../../kit/lessons/renderLesson.js';
import type { StagedProposal } from '../../kit/lessons/stage.js';
import { rank, type Searchable } from '../../kit/search/findRelevant.js';
import { projectKey, readSettings } from '../../project/readSettings.js';
import { plain } from '../../values/plain.js';
import { StepchartError } from '../../values/StepchartError.js';
import { shellWord } from '../../values/shellWord.js';
import { nearestNames, quote, quoteAll } from '../../values/text.js';
import { explainFileErrors } from '../explainFileErrors.js';
import { formatLessons, formatPromotion } from '../format/formatLessons.js';
import type { Invocation } from '../Invocation.js';
import { needsPerson } from '../needsPerson.js';

interface PromoteOptions {
  readonly as: Form;
  readonly global?: boolean;
  readonly title?: string;
  readonly name?: string;
  readonly dryRun?: boolean;
}

export async function listLessons(call: Invocation, words?: string): Promise<void> {
  const { learned, problems } = readLearned(call.service.project.folder);
  const matching = <T extends Searchable>(items: T[]): T[] => (words === undefined ? items : rank(words, items));
  const proposals = proposalsOf(call)
    .list()
    .map((proposal) => ({ ...proposal, proposal, heading: [proposal.title, ...proposal.tags].join('\n') }));
  const listing = {
    proposals: matching(proposals).map(({ proposal }) => proposal),
    lessons: matching(learned).map(({ heading: _, body, ...lesson }) => ({ ...lesson, text: body })),
    problems,
  };
  const whenEmpty =
    words === undefined ? 'No lessons yet. Runs propose them, and so does: stepchart start learn' : 'Nothing matches.';
  call.print(listing, () => formatLessons(listing, whenEmpty));
}

export async function promoteProposal(call: Invocation, id: string, options: PromoteOptions): Promise<void> {
  const { as: form, name, dryRun } = options;
  const { folder } = call.service.project;
  const proposals = proposalsOf(call);
  const open = proposals.list();
  const proposal = onlyOne(id, withPrefix(open, id), open, (one) => one.id);
  if (!dryRun) call.person(await call.service.ledger.load(proposal.run), 'lessons promote', proposal.id);
  const place = options.global ? 'global' : 'project';
  const title = options.title?.trim() || proposal.title;
  const overlap = findOverlap(folder, proposal);
  const { change } = explainFileErrors(() => planLesson(folder, { ...proposal, title, form, place, name }));
  if (!dryRun) {
    if (!explainFileErrors(() => writeChange(change))) {
      throw new StepchartError('OutOfSync', `${change.file} has just been made by another. Run the command again.`);
    }
    proposals.close(proposal.id);
  }
  call.print({ ok: true, written: !dryRun, ...change, overlap } as const, formatPromotion);
}

export async function dropLesson(call: Invocation, which: string): Promise<void> {
  const proposals = proposalsOf(call);
  const [open, { learned }] = [proposals.list(), readLearned(call.service.project.folder)];
  const named = learned.filter(({ name, file }) => name === which || file === resolve(which));
  const matches = named.length > 0 ? named : withPrefix(open, which);
  const nameOf = (one: Learned | StagedProposal): string => {
    if ('id' in one) return one.id;
    // Only their files tell apart those that share a name.
    return named.length > 1 ? one.file : one.name;
  };
  const found = onlyOne(which, matches, [...open, ...learned], nameOf);
  if ('id' in found) {
    proposals.close(found.id);
    call.print({ ok: true, dropped: found.id }, () => `Dropped the proposal ${plain(quote(found.title))}.`);
  } else {
    const copy = removeFile(call, found);
    call.print({ ok: true, dropped: found.file, copy }, () => plain(`Removed ${found.file}\nA copy is in ${copy}`));
  }
}

function removeFile({ service: { project } }: Invocation, { file, form, name }: Learned): string {
  if (!process.stdin.isTTY && !readSettings(project).headlessApprovals)
    throw needsPerson(`Dropping a ${form}`, `lessons drop ${shellWord(file)}`);
  const copy = join(project.stateFolder, 'dropped-lessons', `${Date.now()}-${name.replaceAll(':', '-')}.md`);
  explainFileErrors(() => {
    mkdirSync(dirname(copy), { recursive: true, mode: 0o700 });
    copyFileSync(file, copy);
    rmSync(file);
    if (form === 'skill' && readdirSync(dirname(file)).length === 0) rmdirSync(dirname(file));
  });
  return copy;
}

function proposalsOf({ service: { project } }: Invocation): Proposals {
  return new Proposals(project.stateFolder, projectKey(project, readSettings(project)));
}

function withPrefix(proposals: readonly StagedProposal[], prefix: string): StagedProposal[] {
  return proposals.filter(({ id }) => prefix && id.startsWith(prefix));
}

function onlyOne<T>(wanted: string, matches: readonly T[], all: readonly T[], nameOf: (one: T) => string): T {
  const [first, second] = matches;
  if (first && !second) return first;
  if (first) {
    throw new StepchartError(
      'InvalidArgument',
      `${quote(wanted)} could be ${quoteAll(matches.map(nameOf))}. Name one.`,
    );
  }
  const nearest = all.length > 0 ? ` The nearest are ${quoteAll(nearestNames(wanted, all.map(nameOf)))}.` : '';
  throw new StepchartError('NotFound', `There is no ${quote(wanted)}.${nearest} See them all with: stepchart lessons`);
}
