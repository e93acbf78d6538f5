import type { Place } from '../documents/folders.js';
import { findRelevant } from '../search/findRelevant.js';
import { isSameGoal } from '../search/isSameGoal.js';
import { type Lesson, readLessons } from './readLessons.js';

export interface RecalledLessons {
  /** A section for a prompt. It is empty when there is nothing to tell. */
  readonly text: string;
  readonly used: readonly {
    readonly form: 'lesson' | 'rule';
    readonly name: string;
    readonly place: Place;
    readonly file: string;
  }[];
  /** A message for each file that could not be read. */
  readonly problems: readonly string[];
}

const MOST_LESSONS = 5;
const MOST_CHARACTERS = { lesson: 1000, rule: 4000 };

export function recall(workspace: string, topic: string): RecalledLessons {
  const { lessons: all, problems } = readLessons(workspace);
  const ofForm = (wanted: Lesson['form']): Lesson[] => all.filter(({ form }) => form === wanted);
  const rules = ofForm('rule');
  const isSame = isSameGoal(topic);
  const ofSameGoal = ofForm('lesson').filter((lesson) => isSame(lesson.topic ?? ''));
  const lessons = [...new Set([...findRelevant(topic, ofForm('lesson')), ...ofSameGoal])].slice(0, MOST_LESSONS);
  const sections = [
    section('Rules, which you must follow:', rules),
    section('Lessons from earlier runs, to use where they apply:', lessons),
  ];
  return {
    text: sections.filter(Boolean).join('\n\n'),
    used: [...rules, ...lessons].map(({ form, name, place, file }) => ({ form, name, place, file })),
    problems,
  };
}

function section(heading: string, lessons: readonly Lesson[]): string {
  return lessons.length === 0 ? '' : [heading, ...lessons.map(bulletOf)].join('\n');
}

function bulletOf({ form, title, body, file }: Lesson): string {
  const whole = `${title}\n${body}`.trim();
  const start = whole.slice(0, MOST_CHARACTERS[form]).replace(/[\ud800-\udbff]$/, '');
  return `- ${start === whole ? whole : `${start}… (the rest is in ${file})`}`.replace(/\n+/g, '\n  ');
}
