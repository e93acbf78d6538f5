import type { Host } from '../steps/Host.js';
import type { FileChange } from './documents/writeChange.js';
import type { Overlap } from './lessons/findOverlap.js';
import type { LessonProposal } from './lessons/lessonSchema.js';
import type { LessonPlan, PlannedLesson } from './lessons/planLesson.js';
import type { RecalledLessons } from './lessons/recall.js';
import type { StagedProposal } from './lessons/stage.js';
import type { Searchable } from './search/findRelevant.js';
import type { Skill } from './skills/readSkills.js';

// Every start loads this file, so each function loads its work when it is called.

export { nearestNames } from '../values/text.js';
export { lessonSchema } from './lessons/lessonSchema.js';
export type { FileChange, LessonPlan, LessonProposal, Overlap, PlannedLesson, RecalledLessons, Skill, StagedProposal };

/** All the rules, and up to five lessons that bear on `topic`. Call it in an effect, whose result the journal keeps. */
export async function recallLessons(host: Host, topic: string): Promise<RecalledLessons> {
  return (await import('./lessons/recall.js')).recall(host.workspace, topic);
}

/** Stages proposals with the run, and gives their ids. `topic` is what the run was about. A repeat changes nothing. */
export async function proposeLessons(host: Host, proposals: readonly LessonProposal[], topic = ''): Promise<string[]> {
  return (await import('./lessons/stage.js')).stage(host, proposals, topic);
}

/** The open proposals of all this project's runs, the oldest first. */
export async function listProposals(host: Host): Promise<StagedProposal[]> {
  return (await import('./lessons/Proposals.js')).Proposals.of(host).list();
}

/** Takes a proposal off that list. */
export async function closeProposal(host: Host, id: string): Promise<void> {
  (await import('./lessons/Proposals.js')).Proposals.of(host).close(id);
}

/** The lessons, rules, skills and memory files that already speak of a proposal's subject, the nearest first. */
export async function findOverlap(host: Host, proposal: LessonProposal): Promise<Overlap[]> {
  return (await import('./lessons/findOverlap.js')).findOverlap(host.workspace, proposal);
}

/** The change that would keep a lesson, with a preview for the person who approves it. Nothing is written. */
export async function planLesson(host: Host, plan: LessonPlan): Promise<PlannedLesson> {
  return (await import('./lessons/planLesson.js')).planLesson(host.workspace, plan);
}

/** Writes a change atomically. Gives false, and writes nothing, if a new file's name is taken or the file has changed. */
export async function writeChange(change: FileChange): Promise<boolean> {
  return (await import('./documents/writeChange.js')).writeChange(change);
}

/** The skills and slash commands of the project, the user and the user's plugins. */
export async function listSkills(host: Host): Promise<Skill[]> {
  const skills = (await import('./skills/readSkills.js')).readSkills(host.workspace);
  return skills.map(({ name, description, file }) => ({ name, description, file }));
}

/** The items that share a word with `query`, the best first. A word in the heading counts most. */
export async function rankByText<T extends Searchable>(query: string, items: readonly T[]): Promise<T[]> {
  return (await import('./search/findRelevant.js')).rank(query, items);
}
