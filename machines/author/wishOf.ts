import { rejectionNote } from '../shared/rejection.js';
import { clip } from '../shared/text.js';

/** How often a person can send one thing back. */
export const MOST_WISHES = 3;

/** The note of a rejection, cut to fit a prompt. */
export function wishOf(error: unknown): string {
  return clip(rejectionNote(error), 2000);
}
