import type { StepMention, Usage } from '../runs/journal/entries.js';
import type { HistoryEntry } from '../runs/journal/readJournal.js';
import type { Caller } from '../runs/Run.js';
import { failureIn, isNotConfigured } from './describeEntry.js';

/**
 * `rejected` is a person's no, and `skipped` an optional check that is not set. `withdrawn` is a step whose state was
 * left, or whose run ended, before its answer.
 */
export type StepOutcome = 'open' | 'done' | 'failed' | 'rejected' | 'skipped' | 'withdrawn';

/** One step, from its opening to its end. An instruction that is reissued after a refusal stays the same step. */
export interface StepRecord {
  /** Unique in its run, and the same whenever the journal is read. */
  readonly key: string;
  readonly kind: string;
  readonly state: string;
  /** The number under which it was last issued. Commands and effects have none. */
  readonly step_no?: number;
  readonly opened_seq: number;
  readonly opened_at: string;
  readonly outcome: StepOutcome;
  /** How many results an agent sent for it, the refused ones included. */
  readonly results: number;
  /** The entries that refused a result. */
  readonly refusals: readonly { readonly seq: number; readonly at: string }[];
  readonly usage: readonly Usage[];
  readonly closed_seq?: number;
  readonly closed_at?: string;
  readonly duration_ms?: number;
  /** Who answered it. */
  readonly caller?: Caller;
}

/** What an entry did to the steps of its run. */
interface Folded {
  /** The step that the entry is about, as it stands afterwards. */
  readonly subject?: StepRecord;
  readonly closed: readonly StepRecord[];
}

type Opening = Pick<HistoryEntry, 'seq' | 'at'>;

const ANSWERS = new Set(['result', 'refusal', 'error', 'approval', 'effect', 'program']);

/** Pairs each opened step with its answer or withdrawal. It keeps only the open ones, and none of the users' text. */
export class StepFold {
  readonly #open = new Map<string, StepRecord>();

  get open(): StepRecord[] {
    return [...this.#open.values()];
  }

  /** For a fold that begins in the middle of a journal: a step that was open by then. */
  addOpen(step: StepMention, opening: Opening): void {
    if (!this.#open.has(slotOf(step))) this.#open.set(slotOf(step), begun(step, opening));
  }

  /** Takes entries in order. Begun in the middle of a journal, it passes over steps that it did not see open. */
  add(entry: HistoryEntry): Folded {
    const { seq, at, answered, withdrawn = [], opened = [], refusal, usage } = entry;
    const closed: StepRecord[] = [];
    const slot = slotOf(answered ?? { step: entry.step_no ?? undefined });
    let subject = this.#open.get(slot);
    const reissued = opened.find((step) => isReissue(entry, step));

    if (subject) {
      if (entry.event.type === 'result') subject = { ...subject, results: subject.results + 1 };
      if (usage) subject = { ...subject, usage: [...subject.usage, usage] };
      if (refusal !== undefined) subject = { ...subject, refusals: [...subject.refusals, { seq, at }] };
      this.#open.delete(slot);
      if (reissued) {
        subject = { ...subject, step_no: reissued.step };
        this.#open.set(slotOf(reissued), subject);
      } else if (answered && ANSWERS.has(entry.type)) {
        subject = { ...ended(subject, answered, entry, outcomeOf(entry)), caller: entry.caller };
        closed.push(subject);
      } else this.#open.set(slot, subject);
    }
    for (const step of withdrawn) {
      const record = this.#open.get(slotOf(step));
      if (record) closed.push(ended(record, step, entry, 'withdrawn'));
      this.#open.delete(slotOf(step));
    }
    for (const step of opened) this.addOpen(step, entry);
    return { subject, closed };
  }
}

/** The opening entry is part of the key, since a migration can open a step of a failed run again, under its old number. */
export function stepKeyOf(step: StepMention, openedSeq: number): string {
  return `${openedSeq}/${slotOf(step)}`;
}

function slotOf({ step, id }: Pick<StepMention, 'step' | 'id'>): string {
  return step === undefined ? `effect-${id}` : `step-${step}`;
}

/** A step that has run out of attempts may also be followed by one in the same state, but by way of a transition. */
function isReissue({ refusal, transitions, answered }: HistoryEntry, { state, kind }: StepMention): boolean {
  return refusal !== undefined && !transitions && state === answered?.state && kind === answered.kind;
}

function outcomeOf(entry: HistoryEntry): StepOutcome {
  if (entry.event.approved === false) return 'rejected';
  if (isNotConfigured(entry.event.error) && failureIn(entry) === undefined) return 'skipped';
  // An effect's result that breaks its schema shows only in the event that the machine then got.
  const wasError = entry.type === 'effect' && entry.transitions?.[0]?.event.startsWith('xstate.error.');
  return wasError || failureIn(entry) !== undefined ? 'failed' : 'done';
}

function begun(mention: StepMention, { seq, at }: Opening): StepRecord {
  const { kind, state, step } = mention;
  const key = stepKeyOf(mention, seq);
  return {
    key,
    kind,
    state,
    step_no: step,
    opened_seq: seq,
    opened_at: at,
    outcome: 'open',
    results: 0,
    refusals: [],
    usage: [],
  };
}

/** The state is taken anew, since a migration may have renamed it. */
function ended(
  record: StepRecord,
  { state }: StepMention,
  { seq, at }: HistoryEntry,
  outcome: StepOutcome,
): StepRecord {
  const duration_ms = Date.parse(at) - Date.parse(record.opened_at);
  return { ...record, state, outcome, closed_seq: seq, closed_at: at, duration_ms };
}
