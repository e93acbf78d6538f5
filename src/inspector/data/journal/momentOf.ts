import { pendingWork, type Work } from '../../../engine/pendingWork.js';
import type { RunState } from '../../../engine/RunState.js';
import { isMentioned } from '../../../runs/journal/entries.js';
import { entryAt } from '../../../runs/journal/readJournal.js';
import type { Masker } from '../../../telemetry/masking/Masker.js';
import { maskEntry } from '../../../telemetry/masking/maskEntry.js';
import { formatPath, type Json, type JsonPath } from '../../../values/json.js';
import { StepchartError } from '../../../values/StepchartError.js';
import type { ContextChange, Moment } from '../../api.js';
import type { Inspector } from '../../Inspector.js';
import { contextsIn, headingOf } from '../contextsIn.js';
import { type RunAt, snapshotAfter } from '../RunAt.js';
import { openStepOf } from '../runs/openStepOf.js';
import { changesBetween } from './changesBetween.js';

const MOST_CHANGES = 100;

/** One entry in full, with what it changed in the context of each machine. */
export async function momentOf(inspector: Inspector, at: RunAt): Promise<Moment> {
  const { run, seq, snapshot } = at;
  const { service } = inspector;
  const entry = await entryAt(service.store, run.id, seq);
  if (!entry) throw new StepchartError('NotFound', `Entry ${seq} is missing. See why with: stepchart verify ${run.id}`);
  const masker = await inspector.maskerAt(at);
  const earlier = seq > 1 ? await service.ledger.snapshotAt(run.id, seq - 1) : undefined;
  const before = earlier?.state;
  const after = (earlier ? await snapshotAfter(service, run, seq, earlier) : snapshot).state;

  const changes: ContextChange[] = [];
  for (const change of contextChanges(before, after, masker)) if (changes.push(change) > MOST_CHANGES) break;
  const { answered, opened = [] } = entry;
  const asked = before && pendingWork(before).find(({ node }) => isMentioned(node, answered));
  return {
    entry: maskEntry(entry, masker),
    asked: asked && askedBy(asked, masker),
    changes: changes.slice(0, MOST_CHANGES),
    hasMoreChanges: changes.length > MOST_CHANGES,
    forkStep: opened.find(({ step }) => step !== undefined)?.step ?? (after.lastStep || undefined),
  };
}

/** An approval's text is shown unmasked only while it is open. */
function askedBy(work: Work, masker: Masker): string {
  const { kind, text } = openStepOf(work, masker);
  return kind === 'approval' ? masker.text(text) : text;
}

function* contextChanges(before: RunState | undefined, after: RunState, masker: Masker): Generator<ContextChange> {
  const was = new Map(contextsIn(before).map(({ path, context }) => [JSON.stringify(path), context]));
  for (const machine of contextsIn(after)) {
    const actor = headingOf(machine.path);
    for (const { path, ...sides } of changesBetween(was.get(JSON.stringify(machine.path)) ?? {}, machine.context)) {
      const [old, fresh] = [sides.before, sides.after].map((side) => maskedAt(path, side, masker));
      yield { actor, path: masker.text(formatPath(path)) || 'context', before: old, after: fresh };
    }
  }
}

/** Whether a value is a secret can depend on any key above it, so it is masked inside those keys and taken out again. */
function maskedAt(path: JsonPath, value: Json | undefined, masker: Masker): Json | undefined {
  if (value === undefined) return undefined;
  const wrapped = path.reduceRight<Json>((inner, key) => (typeof key === 'number' ? [inner] : { [key]: inner }), value);
  return path.reduce<Json>(
    (outer) => (typeof outer === 'object' && outer ? (Object.values(outer)[0] as Json) : outer),
    masker.value(wrapped),
  );
}
