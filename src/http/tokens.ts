import { randomBytes } from 'node:crypto';
import { StepchartError } from '../values/StepchartError.js';

/** The name in the journal of whoever holds the server's own token. No named token can have it. */
export const OWN_TOKEN_NAME = '(server token)';

/** The prefix lets people and secret scanners tell what it is. */
export function makeToken(): string {
  return `stepchart_${randomBytes(32).toString('hex')}`;
}

/** A blank STEPCHART_TOKEN is none, and so is a placeholder that nothing expanded: anyone could guess either. */
export function tokenIn({ STEPCHART_TOKEN = '' }: NodeJS.ProcessEnv): string | undefined {
  const token = STEPCHART_TOKEN.trim();
  if (token === '' || /^\$(\{.*\}|\(.*\)|[A-Z_]+)$/s.test(token)) return undefined;
  if (/^[ -~]+$/.test(token)) return token;
  throw new StepchartError(
    'InvalidArgument',
    'STEPCHART_TOKEN has a character that an HTTP header cannot carry. Use printable ASCII, or unset it to have one made.',
  );
}
