import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../../project/writeAtomically.js';
import type { Host } from '../../steps/Host.js';
import { isRecord } from '../../values/json.js';
import { sha256 } from '../../values/sha256.js';
import type { LessonProposal } from './lessonSchema.js';
import { oneLine } from './text.js';

/** A proposal as it is stored, in its run's scratch folder. */
export interface StagedProposal {
  readonly id: string;
  readonly title: string;
  readonly text: string;
  readonly tags: string[];
  /** What its run was about. */
  readonly topic: string;
  readonly run: string;
  readonly project: string;
  readonly at: string;
}

export const PROPOSALS = 'proposed-lessons';
/** Ends the name of a proposal that was promoted or dropped. */
export const CLOSED = '.closed';
const MOST_TOPIC_CHARACTERS = 300;

export function stage(host: Host, proposals: readonly LessonProposal[], topic: string): string[] {
  if (!Array.isArray(proposals) || !proposals.every(isProposal)) {
    throw new TypeError('proposeLessons() takes a list of { title, text, tags }, with words in the title and text.');
  }
  const ids = proposals.map(({ title, text, tags = [] }: LessonProposal) => {
    const content = { title: oneLine(title), text: text.trim(), tags: tags.map(oneLine).filter(Boolean) };
    const id = idOf(content);
    const staged: StagedProposal = {
      id,
      ...content,
      topic: [...oneLine(topic.slice(0, 10_000))].slice(0, MOST_TOPIC_CHARACTERS).join(''),
      run: host.runId,
      project: host.settings.project ?? host.workspace,
      at: new Date().toISOString(),
    };
    const file = join(host.scratch, PROPOSALS, `${id}.json`);
    if (!existsSync(`${file}${CLOSED}`)) writeAtomically(file, JSON.stringify(staged));
    return id;
  });
  return [...new Set(ids)];
}

/** From the words, so a repeated effect, or another run that learns the same, adds nothing. */
export function idOf({ title, text }: LessonProposal): string {
  return sha256(`${title}\n${text}`).slice(0, 8);
}

export function isProposal(value: unknown): value is LessonProposal {
  if (!isRecord(value)) return false;
  const { title, text, tags = [] } = value;
  const hasWords = [title, text].every((field) => typeof field === 'string' && field.trim());
  return hasWords && Array.isArray(tags) && tags.every((tag) => typeof tag === 'string');
}
