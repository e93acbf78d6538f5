import { clip } from '../text.js';
import type { Note } from './Dossier.js';

/** The characters that an instruction spends on earlier stages, however many and however long they are. */
export const BUDGET = 6000;
const SHORT = 240;
const MOST_NOTES = 10;

/** Every note starts short. What is left of the budget goes to the newest, the pinned one, and on back. */
export function earlierStages(notes: readonly Note[]): string {
  const entries = notes.map(({ stage, text, isPinned }) => ({ text: `### ${stage}\n${text}\n\n`, isPinned }));
  const newestFirst = entries.toReversed();
  const pinned = newestFirst.filter(({ isPinned }) => isPinned).slice(0, 1);
  const ranked = [...new Set([...newestFirst.slice(0, 1), ...pinned, ...newestFirst])].slice(0, MOST_NOTES);

  const shortOf = ({ text }: { text: string }): number => Math.min(text.length, SHORT);
  let spare = BUDGET - ranked.reduce((sum, entry) => sum + shortOf(entry), 0);
  const shown = new Map<object, string>();
  for (const [rank, entry] of ranked.entries()) {
    const wanted = entry.text.length - shortOf(entry);
    // The newest and the pinned one are cut only as far as they must be. The rest are whole or short.
    const extra = wanted <= spare ? wanted : rank === 0 || entry.isPinned ? spare : 0;
    spare -= extra;
    shown.set(entry, clip(entry.text, shortOf(entry) + extra));
  }
  return entries
    .map((entry) => shown.get(entry) ?? '')
    .join('')
    .trimEnd();
}
