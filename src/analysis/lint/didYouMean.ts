import { nearestNames, quoteAll } from '../../values/text.js';

/** A sentence and a space, or nothing when there are no names. */
export function didYouMean(wanted: string, names: readonly string[]): string {
  return names.length > 0 ? `Did you mean ${quoteAll(nearestNames(wanted, names))}? ` : '';
}
