import { describeError, type SchemaType, stepError } from 'stepchart';
import { type LessonProposal, lessonSchema } from 'stepchart/kit';
import { excerptOf } from '../../shared/evidence/excerptOf.js';
import { bullets, clip, paragraphs } from '../../shared/text.js';
import type { FileReport } from '../files/look.js';
import type { Charter, Job } from '../plan/Plan.js';
import { type Review, scoreOf } from './review.js';
import { type Gate, type Standing, unstarted } from './Standing.js';

/** Two jobs that keep changing each other's inputs must come to an end. */
export const MOST_REOPENINGS = 5;
const LONGEST_NOTE = 4000;

export const workSchema = {
  type: 'object',
  properties: {
    summary: { type: 'string', minLength: 1, description: 'What you did, briefly, for the jobs that build on it.' },
    lesson: { ...lessonSchema, description: 'Only if something surprised you that would save a later job time.' },
  },
  required: ['summary'],
} as const;

export interface Assignment {
  readonly charter: Charter;
  readonly job: Job;
  readonly standing: Standing;
  /** A line on each job that it depends on. */
  readonly upstream: readonly string[];
}

/** A job from its start until it is done or blocked. */
export interface Context extends Assignment {
  /** The iterations that have failed. One that a changed input cut short has not. */
  readonly failures: number;
  readonly recalled: string;
  readonly proposals: readonly LessonProposal[];
}

type Change = Partial<Context>;

export function noted({ standing }: Context, change: Partial<Standing>): Change {
  return { standing: { ...standing, ...change } };
}

export function passed(context: Context, gate: Gate, change: Partial<Standing> = {}): Change {
  return noted(context, { ...change, gates: { ...context.standing.gates, [gate]: 'passed' } });
}

export function failed({ standing, failures }: Context, gate: Gate, why: string, score?: number): Change {
  const gates = { ...standing.gates, [gate]: 'failed' } as const;
  const note = clip(why, LONGEST_NOTE);
  return { failures: failures + 1, standing: { ...standing, hasPassed: false, gates, score, note } };
}

export function begun(context: Context): Change {
  const gates = { ...unstarted.gates, inputs: 'passed' } as const;
  return noted(context, { gates, score: undefined, iterations: context.standing.iterations + 1 });
}

export function worked(context: Context, { summary, lesson }: SchemaType<typeof workSchema>): Change {
  return { ...noted(context, { report: clip(summary, 600) }), proposals: context.proposals.concat(lesson ?? []) };
}

export function reopened(context: Context, { hashes, changed, lacking }: FileReport): Change {
  const note = paragraphs(
    bullets('It was reopened, since these inputs have changed. Bring the outputs up to date with them:', changed),
    bullets(changed.length > 0 ? 'Also:' : 'It was reopened, since its files are no longer there:', lacking),
  );
  return noted(context, {
    hashes,
    hasPassed: false,
    gates: { ...unstarted.gates, inputs: 'failed' },
    reopened: context.standing.reopened + 1,
    note: clip(note, LONGEST_NOTE),
  });
}

export function lackedFiles(context: Context, { lacking }: FileReport): Change {
  return failed(context, 'truth', bullets('Stepchart did not find what the job must write:', lacking));
}

export function failedCheck(context: Context, error: unknown): Change {
  const { item = 0 } = stepError(error);
  const output = describeError(error).replace(/^Item \d+ failed: /, '');
  return failed(context, 'truth', `The check "${context.job.checks[item]}" failed.\n${excerptOf(output)}`);
}

export function reviewed(context: Context, review: Review): Change {
  const { acceptance, target } = context.job;
  const { score, unmet } = scoreOf(acceptance, review);
  if (score >= target)
    return passed(context, 'reward', { score, note: clip(bullets('Not met:', unmet), LONGEST_NOTE) });
  const hint = review.hint?.trim() || 'Meet the first of these, and then the rest.';
  const shortfall = bullets(`The review scored ${score}, short of the target of ${target}. Not met:`, unmet);
  return failed(context, 'reward', `${shortfall}\nNext: ${hint}`, score);
}
