import { stepError } from 'stepchart';
import { clip } from '../shared/text.js';

/** How often a person can send one thing back. */
export const MOST_WISHES = 3;

/** The note of a rejection. Without one, the person wants no change but an end. */
export function wishOf(error: unknown): string {
  return clip(stepError(error).note?.trim() ?? '', 2000);
}
