import type { AnyActorLogic } from 'xstate';
import type { Exportable } from '../../analysis/export/Exportable.js';
import { structureOf } from '../../analysis/export/structureOf.js';
import { allNodes, type Placed } from '../../engine/pendingWork.js';
import type { ActorNode, ActorPath } from '../../engine/RunState.js';
import { isMentioned } from '../../runs/journal/entries.js';
import { entriesOf } from '../../runs/journal/readJournal.js';
import { pinnedProgram } from '../../runs/pinned/pinnedProgram.js';
import type { Run, Snapshot } from '../../runs/Run.js';
import { actorLogicOf, isMachine } from '../../steps/chart.js';
import { maskEntry } from '../../telemetry/masking/maskEntry.js';
import type { StatelyBatch } from '../api.js';
import { snapshotAfter } from '../data/RunAt.js';
import type { Inspector } from '../Inspector.js';
import { definitionOf } from './definitionOf.js';
import { eventOf } from './eventOf.js';
import { type Content, type Message, PROTOCOL_VERSION } from './messages.js';
import { blank, snapshotOf } from './snapshotOf.js';

const LAST_ENTRIES = 500;
const AT_ONCE = 50;

type Actors = Map<string, Placed<ActorNode>>;

/** The messages for the entries that follow `after`. Without it, they begin the run, or the last part of a long one. */
export async function statelyBatch(inspector: Inspector, run: Run, after?: number): Promise<StatelyBatch> {
  const { ledger, store } = inspector.service;
  const { id, row } = run;
  const start = Math.min(after ?? Math.max(0, row.seq - LAST_ENTRIES), row.seq);
  const upTo = Math.min(start + AT_ONCE, row.seq);
  const masker = await inspector.maskerOf(id, { after: start, upTo });
  // XState's own ids differ on each restore. A path does not.
  const idOf = (path: ActorPath): string => [id, ...path].map(encodeURIComponent).join('/');
  const actorsIn = (snapshot?: Snapshot): Actors =>
    new Map((snapshot ? allNodes(snapshot.state) : []).map((placed) => [idOf(placed.path), placed]));

  const messages: Message[] = [];
  let before = start > 0 ? await ledger.snapshotAt(id, start) : undefined;
  let known = actorsIn(after === undefined ? undefined : before);
  for await (const entry of entriesOf(store, id, start, upTo)) {
    const snapshot = await snapshotAfter(inspector.service, run, entry.seq, before);
    const actors = actorsIn(snapshot);
    const tell = (sessionId: string, content: Content): void => {
      const [createdAt, serial] = [String(Date.parse(entry.at)), `${id}:${entry.seq}:${messages.length}`];
      messages.push({ _version: PROTOCOL_VERSION, id: serial, createdAt, rootId: id, sessionId, ...content });
    };
    const step = [...known.values()].find((placed) => isMentioned(placed.node, entry.answered));
    const event = eventOf(maskEntry(entry, masker), step?.path.at(-1), masker);

    const snapshots: [string, Content][] = [];
    for (const [sessionId, placed] of actors) {
      const { node, path } = placed;
      const old = entry.type === 'migrate' ? undefined : known.get(sessionId)?.node;
      if (old === node && !entry.outcome) continue;
      const { logic, chart } = await codeOf(inspector, snapshot, placed);
      const shown = snapshotOf(node, logic, masker, path.length === 0 ? snapshot.state.outcome : undefined);
      const name = path.at(-1) ?? snapshot.program.name;
      const parentId = path.length === 0 ? undefined : idOf(path.slice(0, -1));
      if (!old)
        tell(sessionId, {
          type: '@xstate.actor',
          name,
          parentId,
          definition: definitionOf(name, chart(), masker),
          snapshot: shown,
        });
      snapshots.push([sessionId, { type: '@xstate.snapshot', event, snapshot: shown }]);
    }
    tell(idOf(step?.path.slice(0, -1) ?? []), { type: '@xstate.event', sourceId: step && idOf(step.path), event });
    for (const sessionId of [...known.keys()].filter((one) => !actors.has(one)))
      tell(sessionId, { type: '@xstate.snapshot', event, snapshot: { status: 'stopped', ...blank } });
    for (const [sessionId, content] of snapshots) tell(sessionId, content);
    [before, known] = [snapshot, actors];
  }
  return { messages, from: start + 1, upTo, head: row.seq };
}

async function codeOf(
  { service }: Inspector,
  snapshot: Snapshot,
  { bundle, sources }: Placed<ActorNode>,
): Promise<{ logic?: AnyActorLogic; chart: () => object | undefined }> {
  const pinned: Exportable = await pinnedProgram(service, snapshot, bundle);
  const logic = sources.reduce<AnyActorLogic | undefined>(
    (parent, src) => (isMachine(parent) ? actorLogicOf(parent, src) : undefined),
    pinned.bundle.machine,
  );
  const written = sources.length === 0 ? pinned.source?.chart : undefined;
  return { logic, chart: () => written ?? (isMachine(logic) ? structureOf(logic).chart : undefined) };
}
