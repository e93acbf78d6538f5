import type { Setback } from '../../runs/Unattended.js';
import { type Assignment, GIVE_UP } from './Agent.js';

/** All that a built-in client is told. It knows nothing of the run but this. */
export function promptFor({ instruction, role, setback }: Assignment): string {
  const { text, expect_schema, validation_error } = instruction;
  const refusal =
    validation_error &&
    `An earlier agent did this step, and its result was refused: ${validation_error}\n` +
      (setback?.refused ? `That result was: ${setback.refused}\n` : '') +
      'What it changed is still there. Do not repeat finished work, and give a result that fits the schema.';
  return [
    'You are doing one step of a longer procedure, in the current folder. Nobody is watching, so do not ask questions. ' +
      'Do this step only, and leave the sequencer tools alone: your reply is passed on for you.',
    role && `Play this role: ${role}`,
    `# The step\n\n${text}`,
    (refusal || setback?.interrupted) && '# Earlier attempts',
    warningOf(setback),
    refusal,
    `# Your reply\n\nEnd with the result: one JSON value that fits this JSON Schema.\n\n${JSON.stringify(expect_schema)}`,
    `If the step cannot be done, or says to send an error, do not make up a result. Reply with {"${GIVE_UP}": REASON}, where REASON is a string; ` +
      'any other fields that your output format demands are then ignored. Otherwise leave that key out, or null.',
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** What a retry must know of an attempt that ended without an answer. */
export function warningOf(setback: Setback | undefined): string | undefined {
  if (!setback?.interrupted) return undefined;
  const warning =
    'An earlier attempt at this step was interrupted or cut off, and may have changed files. ' +
    'Look at what is done already before you change anything.';
  return setback.last && setback.last.reason !== 'refused' ? `${warning} ${setback.last.message}` : warning;
}
