import type { RunRow } from '../../../../persistence/Store.js';
import { allNodes, leafStates, pendingWork } from '../../../engine/pendingWork.js';
import type { RunState } from '../../../engine/RunState.js';
import { entryAt, type HistoryEntry } from '../../../runs/journal/readJournal.js';
import { openOfKind } from '../../../runs/Run.js';
import type { InstructionInput } from '../../../steps/instruction.js';
import { detailOfOutcome } from '../../../telemetry/describeEntry.js';
import type { Masker } from '../../../telemetry/masking/Masker.js';
import { maskOutcome } from '../../../telemetry/masking/maskEntry.js';
import { isoTime } from '../../../values/isoTime.js';
import { isRecord } from '../../../values/json.js';
import { messageOf } from '../../../values/text.js';
import type { Progress, RunLine } from '../../api.js';
import type { Inspector } from '../../Inspector.js';
import { progressOfFanOut } from '../chart/fanOutItems.js';
import { preview } from '../preview.js';
import { openStepOf } from './openStepOf.js';

const IDLE_MS = 30 * 60_000;
/** A timer may be due later than a Date can be. */
const LATEST_DATE = 8.64e15;

/** A run in a few words. One that cannot be read says why, and leaves the others in the list. */
export async function runLineOf(inspector: Inspector, row: RunRow): Promise<RunLine> {
  const { id, program, project, closed, awaitsPerson, startedAt, updatedAt, headHash } = row;
  const known = inspector.runLines.get(headHash);
  if (known) return known;
  const status = row.status as RunLine['status'];
  const common = { id, program, project, status, closed, awaitsPerson, startedAt, updatedAt, step: row.stepNo };
  try {
    const { ledger, store } = inspector.service;
    const { state, unattended } = (await ledger.load(id)).snapshot;
    const masker = await inspector.maskerOf(id, { after: row.seq, upTo: row.seq });
    const stopped = state.outcome ? undefined : unattended?.stopped;
    const line = {
      ...common,
      isStopped: stopped && true,
      idleAt: idleTimeOf(row),
      subject: subjectOf(await entryAt(store, id, 1), masker),
      states: leafStates(state),
      doing: preview(stopped ? masker.text(stopped.message) : doingOf(state, masker)),
      progress: progressOf(state, masker),
    };
    inspector.runLines.set(headHash, line);
    return line;
  } catch (error) {
    return { ...common, subject: '', states: [], doing: inspector.remote?.replyTo(error).message ?? messageOf(error) };
  }
}

/** A run that only waits for a timer is on time until that is due. */
function idleTimeOf({ ended, closed, status, awaitsPerson, updatedAt, dueAt }: RunRow): string | undefined {
  if (ended || closed) return undefined;
  const isOnTimer = status === 'waiting' && !awaitsPerson && dueAt !== null;
  return isoTime(Math.min((isOnTimer ? dueAt : Date.parse(updatedAt)) + IDLE_MS, LATEST_DATE));
}

/** The `goal` among a run's params, or else the first that holds text. */
function subjectOf(first: HistoryEntry | undefined, masker: Masker): string {
  if (first?.type === 'fork') return `fork of ${String(first.event.from).slice(0, 8)} at step ${first.event.at}`;
  const params = masker.value(first?.event.params);
  const values = isRecord(params) ? [params.goal, ...Object.values(params)] : [params];
  const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';
  const texts = values.map((value) => [value].flat().filter(isText)).find(({ length }) => length > 0);
  return preview(texts?.join(', ') ?? '');
}

function doingOf(state: RunState, masker: Masker): unknown {
  const outcome = state.outcome && maskOutcome(state.outcome, masker);
  if (outcome) return outcome.status === 'failed' ? outcome.message : detailOfOutcome(outcome);
  const work = openOfKind(state, 'approval')[0] ?? pendingWork(state)[0];
  if (work) return openStepOf(work, masker).text;
  const events = Object.keys(state.awaited);
  if (events.length > 0) return `Waits for ${events.join(' or ')}`;
  return state.timers.length > 0 ? 'Waits for a timer' : '';
}

function progressOf(state: RunState, masker: Masker): Progress | undefined {
  if (state.outcome) return undefined;
  const hint = (openOfKind(state, 'instruction')[0]?.node.input as InstructionInput | undefined)?.progress;
  if (typeof hint?.current === 'number' && typeof hint.of === 'number')
    return { current: hint.current, of: hint.of, label: hint.label ? preview(masker.value(hint.label)) : undefined };
  return allNodes(state)
    .map(({ node }) => progressOfFanOut(node))
    .find(Boolean);
}
