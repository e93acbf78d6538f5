import type { StepError } from 'stepchart';
import type { Composed } from '../composing/context.js';
import { saysMoreThan } from './namedIn.js';
import type { Entry, ShortList } from './programs.js';
import { AMBIGUOUS, type Choice, type Params } from './schemas.js';

export interface Context {
  goal: string;
  /** Those that the caller gave, which the agent cannot change. */
  given: object;
  /** The rules and lessons, as text for a prompt. */
  lessons: string;
  shortList: ShortList;
  /** The words of the agent's own search, once it has made one. */
  search?: string;
  wanted: string[];
  reason: string;
  chosenBy: 'name' | 'agent' | 'user';
  hasSettings: boolean;
  /** Several while the user is asked, then one. */
  chosen: Entry[];
  filled?: object;
  /** Why the agent's last answer was refused, or why the run cannot go on. */
  problem: string;
  refusals: number;
  composed?: Composed;
  result?: unknown;
}

export function initialContext({ goal, params }: Params): Context {
  return {
    goal,
    given: params,
    lessons: '',
    shortList: { candidates: [], others: [], broken: [] },
    wanted: [],
    reason: '',
    chosenBy: 'agent',
    hasSettings: false,
    chosen: [],
    problem: '',
    refusals: 0,
  };
}

/** Where the agent finds the goal ambiguous and names too few programs, the best matches make up the number. */
export function wantedIn({ shortList }: Context, { program, candidates = [] }: Choice): string[] {
  if (program !== AMBIGUOUS) return [program];
  const ranked = [...shortList.candidates.map(({ name }) => name), ...shortList.others];
  const named = new Set(candidates.filter((name) => ranked.includes(name)));
  return named.size > 1 ? [...named] : [...new Set([...named, ...ranked])].slice(0, 4);
}

export function programOf({ chosen }: Context): Entry {
  return chosen[0] ?? { name: '', description: '', params: {}, required: [] };
}

/** The goal goes on in the user's own words, unless it is only the program's name, or the param is not for text. */
export function passesGoal(context: Context): boolean {
  const { name, params, required } = programOf(context);
  const { goal } = params as { goal?: { type?: unknown; enum?: unknown } };
  const takesText = goal ? [goal.type ?? 'string'].flat().includes('string') && !goal.enum : required.includes('goal');
  return takesText && saysMoreThan(name, context.goal);
}

export function paramsOf(context: Context): object {
  return { ...(passesGoal(context) && { goal: context.goal }), ...context.filled, ...context.given };
}

/** Whether the goal may hold a param that only the agent can read out of it. */
export function needsFilling(context: Context): boolean {
  const { name, params, required } = programOf(context);
  const known = Object.keys(paramsOf(context));
  if (required.some((key) => !known.includes(key))) return true;
  const hasOpenParams = Object.keys(params).some((key) => !known.includes(key));
  return hasOpenParams && (passesGoal(context) ? context.hasSettings : saysMoreThan(name, context.goal));
}

/** Refused params are, unless the fault is in one that the caller gave. */
export function isForAgentToMend({ given }: Context, { code, message }: StepError): boolean {
  const isBlamed = (key: string): boolean => message.includes(` /${key}:`) || message.includes(` /${key}/`);
  return code === 'InvalidParams' && !Object.keys(given).some(isBlamed);
}

export function summaryOf(context: Context) {
  const { chosenBy, composed, result } = context;
  const way = composed
    ? {
        program: null,
        composition: composed.composition,
        saved: composed.saved,
        not_saved: composed.problem || undefined,
      }
    : { program: programOf(context).name, params: paramsOf(context) };
  // Whoever reads only the top of the summary must not take a FAIL for a success.
  const { verdict, failure_kind, reason } = Object(result) as Record<string, unknown>;
  const judged = verdict === undefined ? {} : { verdict, failure_kind, reason };
  return { ...judged, chosen_by: chosenBy, chosen_because: context.reason, ...way, summary: result };
}
