import type { Host, ProgramFinding } from '../steps/Host.js';
import type { Schema, SchemaType } from '../steps/SchemaType.js';
import type { Json } from '../values/json.js';
import type { Applied, ApplyPlan, ApplyRequest, Scope } from './apply/Plan.js';
import type { MarkdownKind } from './components/checkFrontmatter.js';
import type { FolderContent } from './components/readFolder.js';
import type { FileChange } from './documents/writeChange.js';
import type { Overlap } from './lessons/findOverlap.js';
import type { LessonProposal } from './lessons/lessonSchema.js';
import type { LessonPlan, PlannedLesson } from './lessons/planLesson.js';
import type { RecalledLessons } from './lessons/recall.js';
import type { StagedProposal } from './lessons/stage.js';
import type { Searchable } from './search/findRelevant.js';
import type { Skill } from './skills/readSkills.js';
import type { TypeSurvey } from './types/graph/survey.js';
import type { ValidArtifact } from './types/validate/validateFile.js';

// Every start loads this file, so each function loads its work when it is called.

export { nearestNames } from '../values/text.js';
export { lessonSchema } from './lessons/lessonSchema.js';
export type {
  Applied,
  ApplyPlan,
  ApplyRequest,
  FileChange,
  LessonPlan,
  LessonProposal,
  Overlap,
  PlannedLesson,
  RecalledLessons,
  Skill,
  StagedProposal,
  TypeSurvey,
  ValidArtifact,
};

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

/** Checks a produced file against `type`, or the type whose pattern it fits. Throws unless it is valid. */
export async function validateArtifact(host: Host, file: string, type?: string): Promise<ValidArtifact> {
  return (await import('./types/validate/validateFile.js')).requireValid(host.workspace, file, type);
}

/** What is to become of each file, with a diff for the person who approves it. Throws if a path could escape. */
export async function planApply(host: Host, request: ApplyRequest): Promise<ApplyPlan> {
  return (await import('./apply/planApply.js')).planApply(host.workspace, request);
}

/** The plan that takes an apply back, by default the latest. Throws if one of its files has changed since. */
export async function planRollback(host: Host, which: { scope?: Scope; id?: string } = {}): Promise<ApplyPlan> {
  return (await import('./apply/planRollback.js')).planRollback(host.workspace, which);
}

/** Carries out a plan, and overwrites no file of the user's. A repeat finishes it, or changes nothing. */
export async function applyPlan(host: Host, plan: ApplyPlan): Promise<Applied> {
  return (await import('./apply/applyPlan.js')).applyPlan(host, plan);
}

/** The text files in a folder and below it, however they were saved. A link is a problem, and is not followed. */
export async function readFolder(folder: string): Promise<FolderContent> {
  return (await import('./components/readFolder.js')).readFolder(folder);
}

/** What Claude Code would refuse or ignore in the file of a skill, a slash command or a subagent. */
export async function checkFrontmatter(file: string, kind: MarkdownKind): Promise<ProgramFinding[]> {
  return (await import('./components/checkFrontmatter.js')).checkFrontmatter(file, kind);
}

/** The project's artifact types and gaps as they would be with the `candidates` files, and those files' problems. */
export async function surveyTypes(host: Host, candidates: readonly string[] = []): Promise<TypeSurvey> {
  return (await import('./types/graph/survey.js')).survey(host.workspace, candidates);
}

/** A YAML, JSON or Markdown file, held to a schema. Markdown gives its frontmatter's fields, and the rest as `body`. */
export async function readData<const TSchema extends Schema>(
  file: string,
  schema: TSchema,
): Promise<SchemaType<TSchema>> {
  return (await import('./data/readData.js')).readData(file, schema as Json) as SchemaType<TSchema>;
}
