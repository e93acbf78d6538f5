import { findRelevant } from '../search/findRelevant.js';
import type { LessonProposal } from './lessonSchema.js';
import { readKnown } from './readKnown.js';

export interface Overlap {
  readonly kind: 'lesson' | 'rule' | 'skill' | 'memory';
  readonly file: string;
  /** The passage that is most like the proposal. */
  readonly excerpt: string;
  /** False for a plugin's file, which its next update would replace. */
  readonly editable: boolean;
}

const MOST_FILES = 6;
const PASSAGE_CHARACTERS = 600;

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

/** A long file has every word somewhere, so it is searched in pieces, which end with a line where they can. */
function passagesOf(text: string): string[] {
  const passage = new RegExp(`\\S[^]{0,${PASSAGE_CHARACTERS}}(?=\\n|$)|\\S.{0,${PASSAGE_CHARACTERS}}`, 'gu');
  return text.match(passage) ?? [''];
}
