import { join } from 'node:path';
import { inEachPlace, markdownIn, rootsOf } from '../documents/folders.js';
import { type Document, readDocuments } from '../documents/readDocument.js';
import type { Searchable } from '../search/findRelevant.js';
import { readSkills } from '../skills/readSkills.js';
import type { Overlap } from './findOverlap.js';
import { readLessons } from './readLessons.js';

type Known = Omit<Overlap, 'excerpt'> & Searchable;

const MEMORY_FILES = ['CLAUDE.md', 'CLAUDE.local.md', 'AGENTS.md', 'GEMINI.md', 'MEMORY.md'];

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
