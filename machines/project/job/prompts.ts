import type { InstructionInput } from 'stepchart';
import { bullets, paragraphs } from '../../shared/text.js';
import type { Context } from './context.js';
import { schemaFor } from './review.js';

type Given = { readonly context: Context };

function termsOf({ job, charter }: Context): string {
  return paragraphs(
    `Objective: ${job.objective}`,
    job.details,
    bullets('Outputs, relative to the folder that the run works in:', job.outputs),
    bullets('Evidence files, which show how the work was verified:', job.evidence),
    ['Acceptance criteria:', ...job.acceptance.map((criterion, index) => `${index + 1}. ${criterion}`)].join('\n'),
    charter.goal && `The job is one part of a project with this goal: ${charter.goal}`,
    bullets('Locked decisions, which bind the job:', charter.decisions),
    bullets('Deferred ideas, which the job must leave out:', charter.deferred),
  );
}

export function work({ context }: Given): InstructionInput {
  const { job, charter, standing, failures, upstream, recalled } = context;
  const checks = job.checks.length > 0 && `runs these checks from its settings: ${job.checks.join(', ')}`;
  const gates = [
    job.outputs.length + job.evidence.length > 0 && 'sees that those files exist and are not empty',
    checks,
  ];
  const text = paragraphs(
    `# Do job ${job.id}`,
    standing.note && `This is iteration ${failures + 1} of at most ${job.maxIterations}. ${standing.note}`,
    termsOf(context),
    bullets('It builds on these jobs. Read their outputs first:', upstream),
    charter.policy,
    recalled,
    'Do this job and no other. Other jobs may be at work in the same folder, so change only what yours needs. If it cannot be done, send an error that says why.',
    `Afterwards Stepchart ${[...gates.filter(Boolean), 'has a reviewer judge each criterion'].join('; then it ')}.`,
  );
  return { text };
}

export function review({ context }: Given): InstructionInput {
  const { job, standing } = context;
  const text = paragraphs(
    `# Review job ${job.id}`,
    'Judge each acceptance criterion by what you see for yourself in the files. If you did the work yourself and can start a subagent, have that one judge. Change no file. Work that breaks a locked decision, or takes up a deferred idea, does not meet the criteria that it bears on.',
    termsOf(context),
    bullets('The inputs that it worked from:', job.inputs.slice(0, 50)),
    bullets('Stepchart has seen these checks pass:', job.checks),
    `Its author says this, which is a claim and no evidence: ${standing.report}`,
  );
  return { text, schema: schemaFor(job.acceptance) };
}
