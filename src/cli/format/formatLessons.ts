import type { Overlap } from '../../kit/lessons/findOverlap.js';
import type { Learned } from '../../kit/lessons/readLearned.js';
import type { StagedProposal } from '../../kit/lessons/stage.js';
import { plain } from '../../values/plain.js';
import { color } from '../output.js';
import { paragraphs } from './paragraphs.js';
import { table } from './table.js';

export interface LessonListing {
  readonly proposals: readonly StagedProposal[];
  readonly lessons: readonly Omit<Learned, 'heading' | 'body'>[];
  readonly problems: readonly string[];
}

export interface Promotion {
  readonly ok: true;
  readonly written: boolean;
  readonly file: string;
  readonly text: string;
  readonly overlap: readonly Overlap[];
}

export function formatLessons({ proposals, lessons, problems }: LessonListing, whenEmpty: string): string {
  return paragraphs([
    lessons.length > 0 &&
      table(lessons, [
        { title: 'NAME', text: ({ name }) => name, paint: color.bold },
        { title: 'FORM', text: ({ form }) => form },
        { title: 'PLACE', text: ({ place }) => place },
        { title: 'TITLE', text: ({ title }) => title },
      ]),
    proposals.length > 0 &&
      table(proposals, [
        { title: 'PROPOSAL', text: ({ id }) => id, paint: color.bold },
        { title: 'RUN', text: ({ run }) => run },
        { title: 'TITLE', text: ({ title }) => title },
      ]),
    proposals.length > 0 &&
      color.dim(
        'Read one with: stepchart lessons promote ID --dry-run\nOr have an agent weigh them: stepchart start learn',
      ),
    proposals.length + lessons.length === 0 && whenEmpty,
    problems.map((problem) => `${color.yellow('Not read:')} ${plain(problem)}`).join('\n'),
  ]);
}

export function formatPromotion({ written, file, text, overlap }: Promotion): string {
  return paragraphs([
    `${color.bold(written ? 'Wrote' : 'Would write')} ${plain(file)}`,
    plain(text.trimEnd()),
    overlap.map(({ kind, file }) => `${color.yellow('It may overlap')} the ${kind} ${plain(file)}`).join('\n'),
  ]);
}
