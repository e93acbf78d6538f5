import { basename } from 'node:path';
import { messageOf } from '../../values/text.js';
import { inEachPlace, markdownIn, type Place } from '../documents/folders.js';
import { type Document, fieldOf, readDocument } from '../documents/readDocument.js';
import type { Searchable } from '../search/findRelevant.js';
import { oneLine } from './text.js';

export interface Lesson extends Searchable {
  readonly form: 'lesson' | 'rule';
  readonly name: string;
  readonly place: Place;
  readonly file: string;
  readonly title: string;
  /** What stands below the title. */
  readonly body: string;
}

/** The rules and lessons of both places. A project's file hides a global one of its name. */
export function readLessons(workspace: string): { lessons: Lesson[]; problems: string[] } {
  const lessons = new Map<string, Lesson>();
  const problems: string[] = [];
  for (const form of ['rule', 'lesson'] as const) {
    for (const { place, path } of inEachPlace(workspace, '.claude', 'sequencer', `${form}s`)) {
      for (const file of markdownIn(path)) {
        const name = basename(file).slice(0, -'.md'.length);
        if (lessons.has(`${form}/${name}`) || /^(_|readme$)/i.test(name)) continue;
        try {
          const content = contentOf(readDocument(file));
          if (content.title) lessons.set(`${form}/${name}`, { form, name, place, file, ...content });
        } catch (error) {
          problems.push(messageOf(error));
        }
      }
    }
  }
  return { lessons: [...lessons.values()], problems };
}

/** The title is the frontmatter's, or the first line, with or without the marks of a heading or a list. */
function contentOf(document: Document): Pick<Lesson, 'title' | 'body' | 'heading' | 'text' | 'topic'> {
  const [first = '', ...rest] = document.body
    .replace(/^<!--[\s\S]*?(?:-->|$(?![\s\S]))/gm, '')
    .trim()
    .split('\n');
  const opening = oneLine(first.replace(/^(?:#+|[-*+])\s+/, ''));
  const title = fieldOf(document, 'title') || opening;
  const body = (title === opening ? rest : [first, ...rest]).join('\n').trim();
  const heading = `${title}\n${fieldOf(document, 'tags')}`;
  return { title, body, heading, text: body, topic: fieldOf(document, 'topic') };
}
