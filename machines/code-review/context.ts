import type { FailedItem, SchemaType } from 'stepchart';
import { type Dossier, newDossier } from '../shared/stages/Dossier.js';
import type { review } from '../shared/stages/findings.js';
import type { StageOutcome } from '../shared/stages/stage.js';
import { type MergedFinding, mergeFindings } from './mergeFindings.js';
import { angles } from './prompts.js';
import type { Conclusion, Params } from './schemas.js';

export interface Context {
  readonly dossier: Dossier;
  readonly base?: string;
  readonly findings: readonly MergedFinding[];
  readonly failedAngles: readonly string[];
  readonly conclusion?: Conclusion;
}

export function initialContext({ goal, base }: Params): Context {
  return { dossier: newDossier(goal), base, findings: [], failedAngles: [] };
}

type AngleOutcome = FailedItem | StageOutcome<SchemaType<typeof review>>;

/** `outcomes` are in the order of the angles. */
export function afterAngles({ dossier }: Context, outcomes: readonly AngleOutcome[]): Partial<Context> {
  const named = outcomes.map((outcome, index) => ({ ...outcome, angle: angles[index]?.name ?? '' }));
  const done = named.flatMap((outcome) => ('failed' in outcome ? [] : outcome));
  return {
    dossier: {
      ...dossier,
      notes: [...dossier.notes, ...done.flatMap((outcome) => outcome.dossier.notes.slice(-1))],
      proposed: [...new Set([dossier, ...done.map((outcome) => outcome.dossier)].flatMap(({ proposed }) => proposed))],
    },
    findings: mergeFindings(
      done.flatMap(({ result, angle }) => (result?.findings ?? []).map((found) => ({ ...found, angles: [angle] }))),
    ),
    failedAngles: named.filter((outcome) => 'failed' in outcome).map(({ angle }) => angle),
  };
}
