import { join } from 'node:path';
import { inEachPlace, markdownIn, rootsOf } from '../documents/folders.js';
import { type Document, readDocuments } from '../documents/readDocument.js';
import { findRelevant } from '../search/findRelevant.js';
import { readSkills } from '../skills/readSkills.js';
import type { LessonProposal } from './lessonSchema.js';
import { readLessons } from './readLessons.js';

export interface Overlap {
  readonly kind: 'lesson' | 'rule' | 'skill' | 'memory';
  readonly file: string;
  /** The passage that is most like the proposal. */
  readonly excerpt: string;
  /** False for a plugin's file, which its next update would replace. */
  readonly editable: boolean;
}

export interface Known extends Omit<Overlap, 'excerpt'> {
  readonly heading: string;
  readonly text: string;
}

const MOST_FILES = 6;
const PASSAGE_CHARACTERS = 600;
const MEMORY_FILES = ['CLAUDE.md', 'CLAUDE.local.md', 'AGENTS.md', 'GEMINI.md', 'MEMORY.md'];

/** The files that already speak of a proposal's subject, the nearest first. */
export function findOverlap(workspace: string, { title, text, tags = [] }: LessonProposal): Overlap[] {
  const passages = readKnown(workspace).flatMap((known) => passagesOf(known.text).map((text) => ({ ...known, text })));
  const heading = [title, ...tags].join('\n');
  const found = new Map<string, Overlap>();
  for (const topic of [`${heading}\n${text}`, heading]) {
    for (const { kind, file, editable, text: excerpt } of findRelevant(topic, passages)) {
      if (!found.has(file)) found.set(file, { kind, file, excerpt, editable });
    }
  }
  return [...found.values()].slice(0, MOST_FILES);
}

/** Every lesson, rule, skill and memory file. */
export function readKnown(workspace: string): Known[] {
  const whole = (kind: Known['kind'], { file, body }: Document): Known => ({
    kind,
    file,
    editable: true,
    heading: '',
    text: body,
  });
  const learnEvalFiles = inEachPlace(workspace, '.claude', 'skills', 'learned').flatMap(({ path }) => markdownIn(path));
  return [
    ...readLessons(workspace).lessons.map(({ form, file, heading, title, body }) => ({
      ...whole(form, { file, fields: {}, body: `${title}\n${body}` }),
      heading,
    })),
    ...readSkills(workspace).map(({ name, description, document, isOfPlugin }) => ({
      ...whole('skill', document),
      heading: `${name}\n${description}`,
      editable: !isOfPlugin,
    })),
    ...readDocuments(learnEvalFiles).map((document) => whole('skill', document)),
    ...readDocuments(memoryFiles(workspace)).map((document) => whole('memory', document)),
  ];
}

function memoryFiles(workspace: string): string[] {
  const clientFolders = ['.claude', '.codex', '.gemini'].flatMap((client) => inEachPlace(workspace, client));
  const projectMemory = join('.claude', 'projects', workspace.replace(/[^a-zA-Z0-9]/g, '-'), 'memory');
  return [
    ...[workspace, ...clientFolders.map(({ path }) => path)].flatMap((folder) =>
      MEMORY_FILES.map((name) => join(folder, name)),
    ),
    ...inEachPlace(workspace, '.claude', 'rules').flatMap(({ path }) => markdownIn(path)),
    ...markdownIn(join(rootsOf(workspace).global, projectMemory)),
  ];
}

/** A long file has every word somewhere, so it is searched in pieces, which end with a line where they can. */
function passagesOf(text: string): string[] {
  const passage = new RegExp(`\\S[^]{0,${PASSAGE_CHARACTERS}}(?=\\n|$)|\\S.{0,${PASSAGE_CHARACTERS}}`, 'gu');
  return text.match(passage) ?? [''];
}
