import { type Dossier, newDossier } from '../shared/stages/Dossier.js';
import { type Finding, worstFirst } from '../shared/stages/findings.js';
import type { StageOutcome } from '../shared/stages/stage.js';
import type { Critique, Draft, Params } from './schemas.js';

export interface Context {
  readonly params: Params;
  readonly dossier: Dossier;
  /** How many drafts there have been. */
  readonly round: number;
  /** The latest draft is in a file, or is this text. */
  readonly path?: string;
  readonly text?: string;
  /** What was last said against a draft. */
  readonly findings: readonly Finding[];
}

export function initialContext(params: Params): Context {
  return { params, dossier: newDossier(params.goal), round: 0, path: params.path, findings: [] };
}

export function afterDraft(context: Context, { dossier, result }: StageOutcome<Draft>): Partial<Context> {
  const path = context.params.path ?? (result?.path || (result?.text ? undefined : context.path));
  return { dossier, round: context.round + 1, path, text: result?.text || (path ? undefined : result?.summary) };
}

/** A draft that came as text stands in for a file that the agent named and did not write. */
export function whereToLook({ path, text, params }: Context) {
  return { path, isOptional: params.path === undefined && text !== undefined };
}

export function afterLooking(isInFile: boolean): Partial<Context> {
  return isInFile ? { text: undefined } : { path: undefined };
}

export function afterReview({ dossier, result }: StageOutcome<Critique>): Partial<Context> {
  return { dossier, findings: worstFirst(result?.findings ?? []) };
}

export function withObjection(problem: string): Partial<Context> {
  return { findings: [{ severity: 'critical', problem }] };
}
