import type { HistoryEntry } from '../../runs/journal/readJournal.js';
import { commonState } from '../../steps/itemIds.js';
import { describeFailure, detailOf, failureIn, payloadOf } from '../describeEntry.js';
import type { Masker } from '../masking/Masker.js';
import { learnEntry, maskEntry } from '../masking/maskEntry.js';
import { StepFold, type StepRecord, stepKeyOf } from '../StepFold.js';
import { addUsage, totalOf } from '../stats/addUsage.js';
import { type Attributes, RUN_KEY, type Span, type SpanEvent } from './Span.js';

const LONGEST_TEXT = 2000;
const MOST_EVENTS = 100;

/** Makes the spans of one run from its journal. A span belongs to the entry that ends it. */
export class RunTrace {
  seq = 0;
  readonly #fold = new StepFold();
  /** The entries that a span may yet be made from. They are masked only then, when the most is known. */
  readonly #entries = new Map<number, HistoryEntry>();
  /** The entries that are about no step. They become the events of the run's span. */
  #runEvents: HistoryEntry[] = [];
  /** The run's span, while it is open. */
  #openRun: { readonly key: string; readonly first: HistoryEntry } | undefined;

  constructor(
    readonly runId: string,
    readonly program: string,
    readonly masker: Masker,
  ) {}

  /** Takes every entry in order. It gives spans only for one that is wanted. */
  add(entry: HistoryEntry, isWanted: boolean): Span[] {
    const { seq, type, outcome } = entry;
    const { subject, closed } = this.#fold.add(entry);
    learnEntry(entry, this.masker);
    // A failed run may be mended, and then ends a second time.
    if (seq === 1 || type === 'migrate') this.#openRun ??= { key: seq === 1 ? RUN_KEY : `${seq}/run`, first: entry };
    if (!subject && type !== 'start') this.#runEvents = [...this.#runEvents, entry].slice(-MOST_EVENTS);
    this.#entries.set(seq, entry);

    const shown = isWanted ? maskEntry(entry, this.masker) : undefined;
    const spans = shown ? [...closed.map((step) => this.#stepSpan(step, shown)), ...this.#runSpan(shown)] : [];
    const needed = new Set(
      this.#fold.open.flatMap((step) => [step.opened_seq, ...step.refusals.map((one) => one.seq)]),
    );
    for (const kept of this.#entries.keys()) if (!needed.has(kept)) this.#entries.delete(kept);
    if (outcome) {
      this.#openRun = undefined;
      this.#runEvents = [];
    }
    this.seq = seq;
    return spans;
  }

  #stepSpan(step: StepRecord, closing: HistoryEntry): Span {
    const { key, kind, state, outcome, caller, refusals } = step;
    const request = this.#masked(step.opened_seq)?.opened?.find((opened) => key === stepKeyOf(opened, step.opened_seq));
    const usage = step.usage.map(totalOf).reduce(addUsage, undefined);
    return {
      runId: this.runId,
      key,
      name: commonState(state) || kind,
      start: step.opened_at,
      end: closing.at,
      attributes: this.#attributes({
        'stepchart.state': state,
        'stepchart.step.kind': kind,
        'stepchart.step.number': step.step_no,
        'stepchart.step.outcome': outcome,
        'stepchart.step.refusals': refusals.length,
        'stepchart.step.input': textOf(request?.text ?? request?.input),
        'stepchart.step.output': caller && textOf(payloadOf(closing) ?? detailOf(closing)),
        'stepchart.caller.channel': caller?.channel,
        'stepchart.caller.name': caller?.user ?? caller?.client,
        'gen_ai.usage.input_tokens': usage?.input_tokens ?? undefined,
        'gen_ai.usage.output_tokens': usage?.output_tokens ?? undefined,
        'stepchart.cost.usd': usage?.cost_usd ?? undefined,
        'stepchart.cost.estimated': usage?.cost_estimated,
      }),
      events: refusals.flatMap(({ seq }) => this.#masked(seq) ?? []).map(eventOf),
      error: outcome === 'failed' ? textOf(failureIn(closing) ?? '') : undefined,
    };
  }

  #runSpan({ outcome, at, hash }: HistoryEntry): Span[] {
    if (!outcome || !this.#openRun) return [];
    const { key } = this.#openRun;
    const first = maskEntry(this.#openRun.first, this.masker);
    const attributes = this.#attributes({
      'stepchart.run.outcome': outcome.status,
      'stepchart.run.params': textOf(first.event.params),
      'stepchart.run.summary': textOf('summary' in outcome ? outcome.summary : undefined),
      'stepchart.run.reason': textOf('reason' in outcome ? outcome.reason : undefined),
      'stepchart.run.head': hash,
    });
    return [
      {
        runId: this.runId,
        key,
        name: key === RUN_KEY ? this.program : `${this.program} (mended)`,
        start: first.at,
        end: at,
        attributes,
        events: this.#runEvents.map((entry) => eventOf(maskEntry(entry, this.masker))),
        error: outcome.status === 'failed' ? textOf(describeFailure(outcome)) : undefined,
        forkedFrom: first.type === 'fork' ? String(first.event.from) : undefined,
      },
    ];
  }

  #attributes(own: Attributes): Attributes {
    return { 'stepchart.run.id': this.runId, 'stepchart.program': this.program, ...own };
  }

  #masked(seq: number): HistoryEntry | undefined {
    const entry = this.#entries.get(seq);
    return entry && maskEntry(entry, this.masker);
  }
}

function eventOf(entry: HistoryEntry): SpanEvent {
  return { name: entry.type, at: entry.at, attributes: { 'stepchart.detail': textOf(detailOf(entry)) } };
}

/** Only for what is masked already: a secret that has been cut short may no longer be known for one. */
function textOf(value: unknown): string | undefined {
  const text: string | undefined = typeof value === 'string' ? value : JSON.stringify(value);
  return text && text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
}
