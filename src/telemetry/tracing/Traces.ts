import { LRUCache } from 'lru-cache';
import { entriesOf } from '../../runs/journal/readJournal.js';
import { maskerOfRun, type Reader } from '../masking/maskerOfRun.js';
import { todaysSettings } from '../masking/todaysSettings.js';
import { RunTrace } from './RunTrace.js';
import type { Span } from './Span.js';

/** Reads journals for their spans, going on from where it last stopped in each. */
export class Traces {
  readonly #known = new LRUCache<string, { trace: RunTrace; settings: string }>({ max: 50 });

  constructor(readonly reader: Reader) {}

  /** The spans that these entries ended. Each process asks for the entries that it wrote, so no span is sent twice. */
  async *spansOf(runId: string, seqs: ReadonlySet<number>): AsyncGenerator<Span> {
    const { reader } = this;
    const { program, workspace } = await reader.ledger.readRow(runId);
    const settings = JSON.stringify(todaysSettings(reader.project, workspace));
    const sorted = [...seqs].sort((a, b) => a - b);
    let known = this.#known.get(runId);
    if (known?.settings !== settings || known.trace.seq >= (sorted[0] ?? 0)) {
      known = { trace: new RunTrace(runId, program, await maskerOfRun(reader, runId)), settings };
      this.#known.set(runId, known);
    }
    for await (const entry of entriesOf(reader.store, runId, known.trace.seq, sorted.at(-1) ?? 0))
      yield* known.trace.add(entry, seqs.has(entry.seq));
  }
}
