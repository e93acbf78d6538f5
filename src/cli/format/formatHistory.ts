import type { HistoryEntry } from '../../runs/journal/readJournal.js';
import { describeCaller } from '../../runs/view/describeCaller.js';
import { detailOf, nameOf, spendingOf } from '../../telemetry/describeEntry.js';
import { color } from '../output.js';
import { shortTime } from './shortTime.js';
import { table } from './table.js';

export function formatHistory(entries: readonly HistoryEntry[]): string {
  const isOneDay = entries.every(({ at }) => at.slice(0, 10) === entries[0]?.at.slice(0, 10));
  return table(entries, [
    { title: '#', text: ({ seq }) => seq },
    {
      title: isOneDay ? `${entries[0]?.at.slice(0, 10)}` : 'TIME',
      text: ({ at }) => shortTime(at).slice(isOneDay ? 11 : 0),
    },
    { title: 'ENTRY', text: nameOf, paint: paintEntry },
    { title: 'BY', text: ({ caller }) => describeCaller(caller) },
    {
      title: 'STATE AFTER',
      text: ({ state_after, outcome }) => `${state_after.join(', ')}${outcome ? ` (${outcome.status})` : ''}`.trim(),
    },
    { title: 'DETAIL', text: (entry) => (entry.usage ? `[${spendingOf(entry)}] ` : '') + detailOf(entry) },
  ]);
}

function paintEntry(text: string): string {
  return /^(refusal|error|cancel|attempt|pause)/.test(text) ? color.yellow(text) : text;
}
