import { stringify } from 'yaml';
import type { LessonProposal } from './lessonSchema.js';
import { oneLine, visible } from './text.js';

export interface Wording extends LessonProposal {
  /** What the run that taught it was about. */
  readonly topic?: string;
  /** Of a skill: when to use it. The title by default. */
  readonly description?: string;
}

export type Form = 'lesson' | 'skill' | 'rule';

/** Marks a skill as learned, as learn-eval does. */
export const LEARNED = 'auto-extracted';

export function renderLesson(form: Form, name: string, wording: Wording): string {
  const { title, text, tags = [], topic, description = title } = wording;
  if (form === 'rule') return visible(`${oneLine(title)}\n\n${text.trim()}\n`);
  const fields =
    form === 'skill'
      ? { name, description: lineOf(description), 'user-invocable': false, origin: LEARNED }
      : { tags: tags.map(lineOf), ...(topic && { topic: lineOf(topic) }) };
  const frontmatter = stringify(fields, { lineWidth: 0, collectionStyle: 'any' });
  return visible(`---\n${frontmatter}---\n\n# ${oneLine(title)}\n\n${text.trim()}\n`);
}

function lineOf(text: string): string {
  return oneLine(visible(text));
}
