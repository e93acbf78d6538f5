import type { SchemaType } from 'stepchart';
import { strings } from '../../shared/schemaParts.js';
import type { Loaded } from '../plan/loadPlan.js';
import { itemsOf, type PlanFile } from '../plan/planSchema.js';

export const answersSchema = {
  type: 'object',
  properties: {
    summary: { type: 'string', description: 'All that a planner must know: the answers, your assumptions, the files.' },
    decisions: { ...strings, description: 'What is now settled, and binds every job.' },
    deferred: { ...strings, description: 'Ideas that are left for later.' },
  },
  required: ['summary'],
} as const;

/** What a plan is to be made from. */
export interface Proposal {
  readonly goal: string;
  readonly council: readonly string[];
  /** The path of a plan. Without one the agent drafts it. */
  readonly given?: string;
  /** Of an amendment: the plan that runs, and what is to change if the agent is to draft that. */
  readonly current?: PlanFile;
  readonly request?: string;
  /** What people said as they approved. No plan file holds it, so it is added to each that is read. */
  readonly notes: readonly string[];
}

export interface Agreement extends Pick<Proposal, 'notes'> {
  readonly file: PlanFile;
  /** The file or folder that it was read from. */
  readonly path?: string;
}

export interface Context extends Proposal, Loaded {
  readonly checks: readonly string[];
  readonly lessons: string;
  readonly answers?: SchemaType<typeof answersSchema>;
  readonly councilDrafts: readonly PlanFile[];
  /** What the person said of each plan that they rejected. */
  readonly objections: readonly string[];
  /** What was wrong with the latest draft. */
  readonly faults?: string;
  /** How many drafts in a row have had faults. */
  readonly faultyDrafts: number;
}

export function initialContext(proposal: Proposal): Context {
  const file = proposal.current ?? { workstreams: [] };
  return {
    ...proposal,
    file,
    remarks: [],
    checks: [],
    lessons: '',
    councilDrafts: [],
    objections: [],
    faultyDrafts: 0,
  };
}

/** What the user settled goes into the plan, whether or not the planner kept it. An objection may have unsettled it. */
export function withAnswers(draft: PlanFile, { answers, objections }: Context): PlanFile {
  if (!answers || objections.length > 0) return draft;
  const decisions = itemsOf([...(answers.decisions ?? []), ...itemsOf(draft.decisions)]);
  return { ...draft, decisions, deferred: itemsOf([...(answers.deferred ?? []), ...itemsOf(draft.deferred)]) };
}

function withDecisions(file: PlanFile, more: readonly string[]): PlanFile {
  return { ...file, decisions: itemsOf([...itemsOf(file.decisions), ...more]) };
}

/** A valid plan, with what the run knows and the plan leaves out. */
export function withLoaded(file: PlanFile, { goal, given, notes }: Context): PlanFile {
  return withDecisions({ ...file, goal: file.goal ?? (goal || undefined) }, given ? notes : []);
}

/** What the person says as they approve is a decision too. */
export function withNote({ file, notes }: Context, note: string): Pick<Context, 'file' | 'notes'> {
  const said = note.trim() ? [note.trim()] : [];
  // A note that a drafted amendment has dropped from the decisions stays dropped.
  const kept = notes.filter((one) => itemsOf(file.decisions).includes(one));
  return { file: withDecisions(file, said), notes: [...kept, ...said] };
}
