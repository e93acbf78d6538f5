import type { LessonPlan, LessonProposal, Overlap, PlannedLesson, StagedProposal } from 'stepchart/kit';
import type { Judgement, Params } from './schemas.js';

export type Draft = Pick<StagedProposal, 'id' | 'title' | 'text' | 'tags' | 'topic'>;

/** A `skipped` proposal stays open. */
export type Outcome = 'saved' | 'absorbed' | 'dropped' | 'rejected' | 'skipped';

/** What is known of the lesson that is at the gate. */
export interface Case {
  draft: Draft;
  overlaps: Overlap[];
  improved: boolean;
  judgement?: Judgement;
  planned?: PlannedLesson;
  /** How often its file has changed between the approval and the writing. */
  conflicts: number;
}

export interface Context extends Case {
  params: Params;
  extracted: LessonProposal[];
  queue: Draft[];
  results: { id: string; title: string; verdict?: string; outcome: Outcome; reason: string; file?: string }[];
  obstacle: string;
}

export function initialContext(params: Params): Context {
  return { params, extracted: [], queue: [], results: [], obstacle: '', ...caseOf() };
}

export function caseOf(draft: Draft = { id: '', title: '', text: '', tags: [], topic: '' }): Case {
  return { draft, overlaps: [], improved: false, judgement: undefined, planned: undefined, conflicts: 0 };
}

/** Asked once the proposals that wait are in the queue. */
export function wantsConversation({ params: { from, goal, only }, queue }: Context): boolean {
  return from === 'auto' && !only && (Boolean(goal?.trim()) || queue.length === 0);
}

/** What the user has just asked for comes first. */
export function withExtracted({ queue }: Context, staged: readonly Draft[]): Draft[] {
  return [...staged, ...queue.filter(({ id }) => !staged.some((draft) => draft.id === id))];
}

export function planOf({ draft, judgement, overlaps }: Context): LessonPlan {
  const { verdict, into, addition, form = 'lesson', place = 'project', rule, name, description } = judgement ?? {};
  if (verdict === 'Absorb') {
    const nearest = overlaps.find(({ editable }) => editable)?.file ?? '';
    return { into: into ?? nearest, text: addition ?? `${draft.title}\n\n${draft.text}` };
  }
  return { ...draft, title: (form === 'rule' && rule) || draft.title, form, place, name, description };
}

export function withOutcome(context: Context, outcome: Outcome, why?: string): Pick<Context, 'results'> {
  const { draft, judgement, planned, results } = context;
  const file = outcome === 'saved' || outcome === 'absorbed' ? planned?.change.file : undefined;
  const reason = why ?? judgement?.reason ?? '';
  return {
    results: [...results, { id: draft.id, title: draft.title, verdict: judgement?.verdict, outcome, reason, file }],
  };
}
