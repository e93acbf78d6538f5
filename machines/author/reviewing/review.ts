import { type InstructionInput, instruction, type SchemaType } from 'stepchart';
import { string } from '../../shared/schemaParts.js';
import { isSerious, severities, whatToReport } from '../../shared/stages/findings.js';
import { bullets, paragraphs } from '../../shared/text.js';
import { type Brief, briefText } from '../Brief.js';
import { findingsText, verdictOn } from '../judging/Finding.js';
import { combined, type Outcome } from '../Outcome.js';
import type { Validation } from './validate.js';

const remark = {
  type: 'object',
  properties: {
    severity: { enum: severities },
    problem: { ...string, description: 'Where, the case that shows it, and the fix.' },
  },
  required: ['severity', 'problem'],
} as const;

const schema = {
  type: 'object',
  properties: {
    summary: { ...string, description: 'Your opinion, for the user.' },
    findings: { type: 'array', items: remark },
  },
  required: ['summary'],
} as const;

export type Review = SchemaType<typeof schema>;

export const review = instruction({ schema, maxAttempts: 5 });

export function reviewPrompt(brief: Brief, { findings, places }: Validation): InstructionInput {
  const text = paragraphs(
    '# Review it',
    bullets('Read these, and what they bring with them. Change no file, and run nothing.', places),
    briefText(brief),
    `## What Stepchart's checks found\n${findingsText(findings) || 'Nothing.'}`,
    "Look for what those cannot see. Does it do what its description says? Can each instruction be followed by an agent that knows nothing else? Is the agent's word taken where a command could check? Is there a gate before what cannot be undone, a bound on each loop, and a way on from each failure? Does it get more tools than it needs?",
    whatToReport,
  );
  return { text };
}

/** The agent's word can lower the verdict, and never raise it. */
export function assessmentOf({ findings, places }: Validation, review?: Review) {
  const serious = review?.findings?.filter(isSerious).length ?? 0;
  const doubt =
    places.length === 0 ? 'There is nothing to check.' : serious > 0 && `Serious in the review: ${serious}.`;
  const checked = verdictOn(findings);
  const outcome: Outcome = doubt
    ? combined(checked, { verdict: 'WARN', failure_kind: 'none', reason: doubt })
    : checked;
  return { ...outcome, findings, review };
}
