import type { Host } from '../steps/Host.js';
import type { LessonProposal } from './lessons/lessonSchema.js';
import type { RecalledLessons } from './lessons/recall.js';

// Every start loads this file, so each function loads its work when it is called.

export { lessonSchema } from './lessons/lessonSchema.js';
export type { LessonProposal, RecalledLessons };

/** All the rules, and up to five lessons that bear on `topic`. Call it in an effect, whose result the journal keeps. */
export async function recallLessons(host: Host, topic: string): Promise<RecalledLessons> {
  return (await import('./lessons/recall.js')).recall(host.workspace, topic);
}

/** Stages proposals with the run, and gives their ids. `topic` is what the run was about. A repeat changes nothing. */
export async function proposeLessons(host: Host, proposals: readonly LessonProposal[], topic = ''): Promise<string[]> {
  return (await import('./lessons/stage.js')).stage(host, proposals, topic);
}
