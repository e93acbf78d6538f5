import { LRUCache } from 'lru-cache';
import { pendingWork } from '../../../engine/pendingWork.js';
import { entriesOf, type HistoryEntry } from '../../../runs/journal/readJournal.js';
import type { Service } from '../../../runs/Service.js';
import { describeCaller } from '../../../runs/view/describeCaller.js';
import { detailOf, failureIn, payloadOf, spendingOf } from '../../../telemetry/describeEntry.js';
import type { Masker } from '../../../telemetry/masking/Masker.js';
import { maskEntry } from '../../../telemetry/masking/maskEntry.js';
import type { Window } from '../../../telemetry/masking/RunSecrets.js';
import { StepFold } from '../../../telemetry/StepFold.js';
import { isoTime } from '../../../values/isoTime.js';
import { isRecord } from '../../../values/json.js';
import { withoutColours } from '../../../values/withoutColours.js';
import type { EntryLine } from '../../api.js';
import { preview } from '../preview.js';

/** Entries in a few words each. One may hold megabytes, all masked to show its first words, so its line is kept. */
export class EntryLines {
  /** By run and entry. A line is good until its masker is replaced, or learns another secret. */
  readonly #kept = new LRUCache<string, { line: EntryLine; masker: Masker; learnt: number }>({ max: 1000 });

  constructor(readonly service: Service) {}

  /** Newest first. */
  async read(id: string, { after, upTo }: Window, masker: Masker): Promise<EntryLine[]> {
    const { learnt } = masker;
    const known: EntryLine[] = [];
    for (let seq = after + 1; seq <= upTo; seq++) {
      const kept = this.#kept.get(`${id} ${seq}`);
      if (kept?.masker !== masker || kept.learnt !== learnt) break;
      known.unshift(kept.line);
    }
    if (after + known.length === upTo) return known;
    const fresh = await readLines(this.service, id, { after: after + known.length, upTo }, masker);
    for (const line of fresh) this.#kept.set(`${id} ${line.seq}`, { line, masker, learnt });
    return [...fresh, ...known];
  }
}

async function readLines(service: Service, id: string, { after, upTo }: Window, masker: Masker): Promise<EntryLine[]> {
  const fold = new StepFold();
  // The steps that were open before these entries know when they opened, which spares reading the journal up to here.
  for (const { node } of after > 0 ? pendingWork((await service.ledger.snapshotAt(id, after)).state) : []) {
    const { at, state, step, id } = node.ticket;
    fold.addOpen({ kind: node.kind, state, step, id }, { seq: after, at: isoTime(at) });
  }
  const lines: EntryLine[] = [];
  for await (const stored of entriesOf(service.store, id, after, upTo)) {
    const entry = maskEntry(stored, masker);
    const { subject } = fold.add(stored);
    lines.unshift({
      seq: entry.seq,
      at: entry.at,
      title: entry.type === 'effect' ? (entry.answered?.kind ?? entry.type) : entry.type,
      step: entry.step_no ?? undefined,
      tone: toneOf(stored, subject?.outcome),
      state: subject?.state ?? entry.answered?.state,
      by: describeCaller(entry.caller),
      ms: subject && Date.parse(entry.at) - Date.parse(subject.opened_at),
      summary: preview(summaryOf(entry)),
      spend: spendingOf(entry),
    });
  }
  return lines;
}

function toneOf(entry: HistoryEntry, outcome: string | undefined): EntryLine['tone'] {
  if (outcome === 'failed' || entry.outcome?.status === 'failed' || entry.type === 'cancel') return 'bad';
  if (failureIn(entry) !== undefined || entry.type === 'attempt') return 'warn';
  return outcome === 'done' ? 'good' : 'plain';
}

function summaryOf(entry: HistoryEntry): unknown {
  const { answered, type } = entry;
  const payload = payloadOf(entry);
  if (type === 'effect' && answered?.kind === 'command' && isRecord(payload)) return summaryOfCommand(payload);
  // An event's detail has its name as well as its data.
  return failureIn(entry) ?? (type === 'event' ? undefined : payload) ?? detailOf(entry);
}

/** How it ended, and the last line that it printed. */
function summaryOfCommand({ exitCode, message, stdout, stderr }: Record<string, unknown>): string {
  const printed = withoutColours([stdout, stderr].filter(Boolean).join('\n').trimEnd().slice(-1000));
  const ending = typeof exitCode === 'number' ? `exit code ${exitCode}` : message;
  return [ending, printed.slice(printed.lastIndexOf('\n') + 1).slice(-200)].filter(Boolean).join(' · ');
}
