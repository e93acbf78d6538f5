import { stepError } from 'stepchart';

/** What a person wants changed, from the error of an approval. Empty if they left no note, and so want an end. */
export function rejectionNote(error: unknown): string {
  return stepError(error).note?.trim() ?? '';
}

/** Tells the person what a rejection does. */
export function aboutRejecting(mayRevise: boolean): string {
  return mayRevise
    ? 'Reject it with a note to have it revised, or without one to end the run.'
    : 'Rejecting it ends the run.';
}
