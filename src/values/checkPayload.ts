import { limits, mebibytes } from './limits.js';
import { StepchartError } from './StepchartError.js';

/** Refuses parsed JSON from outside (a result, params, an event's data) that is past the limits. */
export function checkPayload(what: string, value: unknown): void {
  checkMembers(what, value, 1);
  const bytes = Buffer.byteLength(JSON.stringify(value) ?? '');
  if (bytes > limits.payloadBytes) {
    throw new StepchartError(
      'TooLarge',
      `The size of ${what} is ${mebibytes(bytes)}; the limit is ${mebibytes(limits.payloadBytes)}. ` +
        'Write the bulk to a file and send its path.',
    );
  }
}

function checkMembers(what: string, value: unknown, depth: number): void {
  // JSON.parse reads 1e999 as Infinity, which would be stored as null.
  if (typeof value === 'number' && !Number.isFinite(value)) {
    throw new StepchartError('InvalidArgument', `A number in ${what} is too large to hold. Send it as a string.`);
  }
  if (typeof value !== 'object' || value === null) return;
  if (depth > limits.payloadDepth) {
    throw new StepchartError(
      'TooLarge',
      `The nesting of ${what} is past the limit of ${limits.payloadDepth} levels deep. Send a flatter value.`,
    );
  }
  for (const member of Object.values(value)) checkMembers(what, member, depth + 1);
}
