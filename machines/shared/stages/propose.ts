import { effect } from 'stepchart';
import { type LessonProposal, proposeLessons } from 'stepchart/kit';
import { strings } from '../schemaParts.js';

/** Stages lessons with the run, and gives their ids. `topic` is what the work was about. */
export const propose = effect({
  run: ({ lessons, topic }: { lessons: readonly LessonProposal[]; topic: string }, host) =>
    proposeLessons(host, lessons, topic),
  schema: strings,
});
