import type { JournalRow, RunRow } from '../../../persistence/Store.js';
import type { TakenTransition } from '../../engine/Command.js';
import { leafStates, pendingWork, type Work } from '../../engine/pendingWork.js';
import { type ActorNode, emptyState, type Outcome } from '../../engine/RunState.js';
import type { Bundle } from '../../programs/Bundle.js';
import { isoTime } from '../../values/isoTime.js';
import type { Json, JsonObject } from '../../values/json.js';
import { diff } from '../../values/patch.js';
import { sha256 } from '../../values/sha256.js';
import { type Caller, type Run, type Snapshot, standingOf } from '../Run.js';
import { addressOf } from '../workspace.js';

/** What happened: a command of the engine, or something done to the run as a whole. */
export type JournalEvent = {
  readonly type: string;
  readonly step?: number;
  readonly id?: number;
  readonly [field: string]: unknown;
};

/** One step of a run's life, ready to be written. */
export interface Change {
  readonly event: JournalEvent;
  readonly caller: Caller;
  /** The run after the event. */
  readonly snapshot: Snapshot;
  readonly transitions?: readonly TakenTransition[];
  readonly refusal?: string;
  readonly usage?: Usage;
  /** Programs that the run is pinned to by this change. */
  readonly bundles?: readonly Bundle[];
  /** Effects that open again with this change, and may have been started before. */
  readonly interrupted?: readonly number[];
}

/** What one attempt of a headless agent cost, as its client reported it. A figure that it did not report is absent. */
export interface Usage {
  readonly agent: string;
  /** Cached ones included. */
  readonly input_tokens?: number;
  readonly output_tokens?: number;
  readonly cost_usd?: number;
  /** Set when the cost is the client's own estimate, and not a bill. */
  readonly cost_estimated?: boolean;
}

/** A step as the journal names it. */
export interface StepMention {
  readonly kind: string;
  readonly state: string;
  readonly step?: number;
  readonly id?: number;
}

/** What came of an event. Part of the stored format. */
export interface Detail {
  readonly answered?: StepMention;
  readonly refusal?: string;
  readonly transitions?: readonly TakenTransition[];
  readonly withdrawn?: readonly StepMention[];
  readonly opened?: readonly (StepMention & { readonly text?: Json; readonly input?: Json })[];
  readonly outcome?: Outcome;
  readonly usage?: Usage;
}

/** The journal entry that a change makes after `before`, or as the first of a new run. */
export function entryFor(runId: string, before: Run | undefined, change: Change, now: number): JournalRow {
  const { event, snapshot, refusal } = change;
  const state = before?.snapshot.state ?? emptyState;
  const time = isoTime(now);
  const entry = {
    runId,
    seq: (before?.row.seq ?? 0) + 1,
    // Time in the journal never goes back, even when the clock does.
    at: before && before.row.updatedAt > time ? before.row.updatedAt : time,
    type: refusal !== undefined && event.type === 'result' ? 'refusal' : event.type,
    stepNo: event.step ?? null,
    caller: JSON.stringify(change.caller),
    event: JSON.stringify(event),
    stateBefore: JSON.stringify(leafStates(state)),
    stateAfter: JSON.stringify(leafStates(snapshot.state)),
    detail: JSON.stringify(detailOf(state, change)),
    patch: JSON.stringify(diff(before?.snapshot as Json | undefined, snapshot as unknown as Json) ?? {}),
    hash: '',
  };
  entry.hash = hashEntry(before?.row.headHash ?? '', entry);
  return entry;
}

/** JSON text holds no raw line break, so joining by lines cannot blur where one column ends. */
export function hashEntry(previousHash: string, entry: Omit<JournalRow, 'hash'>): string {
  const { runId, seq, at, type, stepNo, caller, event, stateBefore, stateAfter, detail, patch } = entry;
  return sha256(
    [previousHash, runId, seq, at, type, stepNo ?? '', caller, event, stateBefore, stateAfter, detail, patch].join(
      '\n',
    ),
  );
}

function detailOf(
  before: Snapshot['state'],
  { event, snapshot: { state }, transitions, refusal, usage }: Change,
): Detail {
  const [was, is] = [pendingWork(before), pendingWork(state)];
  const keyOf = ({ node: { ticket } }: Work): number => ticket.step ?? -ticket.id;
  // An attempt names its step, and leaves it open.
  const answeredKey = event.type === 'attempt' ? undefined : (event.step ?? -(event.id ?? 0));
  const answered = was.find((work) => keyOf(work) === answeredKey);
  const [wasKeys, isKeys] = [new Set(was.map(keyOf)), new Set(is.map(keyOf))];
  const withdrawn = was.filter((work) => work !== answered && !isKeys.has(keyOf(work)));
  const opened = is.filter((work) => !wasKeys.has(keyOf(work)));
  return {
    answered: answered && mention(answered),
    refusal,
    transitions: transitions?.length ? transitions : undefined,
    withdrawn: withdrawn.length > 0 ? withdrawn.map(mention) : undefined,
    opened: opened.length > 0 ? opened.map((work) => Object.assign(mention(work), request(work))) : undefined,
    outcome: state.outcome === before.outcome ? undefined : state.outcome,
    usage,
  };
}

function mention({ node: { kind, ticket } }: Work): StepMention {
  const { state, step, id } = ticket;
  return step === undefined ? { kind, state, id } : { kind, state, step };
}

/** An effect's input is left out: it is in the patch, and is often the whole context. */
function request({ node: { kind, input } }: Work): { text?: Json; input?: Json } {
  if (kind === 'effect') return {};
  return kind === 'command' || kind === 'program' ? { input } : { text: (input as JsonObject).text };
}

/** The columns of a run's row that its snapshot decides, and that every release writes. */
export function summaryOf(
  snapshot: Snapshot,
): Omit<RunRow, 'id' | 'seq' | 'headHash' | 'updatedAt' | 'awaitsPerson' | `${string}Bytes`> {
  const { program, project, closed, startedAt, state, unattended } = snapshot;
  const { status, stepNo, yieldedAt } = standingOf(snapshot);
  const ended = state.outcome !== undefined;
  return {
    program: program.name,
    project,
    workspace: addressOf(snapshot),
    status,
    stepNo,
    yieldedAt,
    ended,
    closed,
    unattended: unattended !== undefined && !unattended.stopped,
    startedAt: isoTime(startedAt),
    dueAt: ended || closed ? null : (state.timers[0]?.due ?? null),
  };
}

/** Whether a stored actor is the step that an entry mentions. */
export function isMentioned(node: ActorNode, mention: StepMention | undefined): boolean {
  if (!mention || !('ticket' in node)) return false;
  return mention.step === undefined ? node.ticket.id === mention.id : node.ticket.step === mention.step;
}
