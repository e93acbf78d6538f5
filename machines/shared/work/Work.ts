import type { ParamsType } from 'stepchart';
import type { CheckName, Evidence } from '../evidence/Evidence.js';
import type { Case } from '../evidence/verdictOf.js';
import { nonBlank } from '../schemaParts.js';
import { type Dossier, newDossier } from '../stages/Dossier.js';
import type { Finding } from '../stages/findings.js';
import { roundsParam } from '../stages/schemas.js';

export const params = {
  type: 'object',
  properties: {
    goal: { ...nonBlank, description: 'What is wanted, in plain words, with all that is known of it.' },
    approve_plan: { type: 'boolean', default: false, description: 'Whether a person must approve the plan first.' },
    max_rounds: { ...roundsParam, description: 'How often each loop may go round, such as repairing failed checks.' },
  },
  required: ['goal'],
  examples: [{ goal: 'Add a --json flag.', approve_plan: true }],
} as const;

export type Params = ParamsType<typeof params>;

/** The context of a program that changes code. */
export interface Work extends Case {
  readonly dossier: Dossier;
  readonly needsApproval: boolean;
  readonly maxRounds: number;
  /** The command line of each check that is set, to tell the agent. */
  readonly commands: Readonly<Partial<Record<CheckName, string>>>;
  /** The steps of the plan. */
  readonly steps: readonly string[];
  /** The index of the current one, where they are done one by one. */
  readonly step: number;
  /** What each run of the checks showed after a test was written to fail. */
  readonly reproductions: readonly Evidence[];
  /** The findings of the latest review. */
  readonly findings: readonly Finding[];
  readonly reviews: number;
  /** Why judging did not succeed. */
  readonly refusal?: string;
}

export function newWork({ goal, approve_plan, max_rounds }: Params): Work {
  return {
    dossier: newDossier(goal),
    needsApproval: approve_plan,
    maxRounds: max_rounds,
    commands: {},
    baseline: {},
    evidence: { checks: {} },
    doubts: [],
    steps: [],
    step: 0,
    reproductions: [],
    findings: [],
    reviews: 0,
  };
}
