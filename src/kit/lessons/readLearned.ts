import { sep } from 'node:path';
import { fieldOf } from '../documents/readDocument.js';
import { readSkills } from '../skills/readSkills.js';
import { type Lesson, readLessons } from './readLessons.js';
import { type Form, LEARNED } from './renderLesson.js';

export type Learned = Omit<Lesson, 'form'> & { readonly form: Form };

/** All that was kept: rules, lessons and learned skills. */
export function readLearned(workspace: string): { learned: Learned[]; problems: string[] } {
  const { lessons, problems } = readLessons(workspace);
  const skills = readSkills(workspace)
    .filter(({ document, isOfPlugin }) => !isOfPlugin && fieldOf(document, 'origin') === LEARNED)
    .map(
      ({ name, description, file, document: { body } }): Learned => ({
        form: 'skill',
        name,
        place: file.startsWith(`${workspace}${sep}.`) ? 'project' : 'global',
        file,
        title: description,
        body,
        heading: `${name}\n${description}`,
        text: body,
      }),
    );
  return { learned: [...lessons, ...skills], problems };
}
