import type { ActorNode } from '../../../engine/RunState.js';
import { enteredStates } from '../../../engine/trail.js';
import { entryAt } from '../../../runs/journal/readJournal.js';
import { pinnedProgram } from '../../../runs/pinned/pinnedProgram.js';
import { StepchartError } from '../../../values/StepchartError.js';
import { quote } from '../../../values/text.js';
import type { Scope } from '../../api.js';
import type { Inspector } from '../../Inspector.js';
import type { RunAt } from '../RunAt.js';
import { type Actor, childrenOf, itemOf, nodeAt, rootActor } from './Actor.js';
import { intoProgram } from './actorAt.js';
import { type Ending, fanOutItems } from './fanOutItems.js';
import { scopeOf } from './scopeOf.js';

interface Found {
  readonly actor: Actor;
  /** Of one that has left the run's tree: the entry in which it did. Its node is that of the entry before. */
  readonly endedIn?: number;
}

/** One machine or fan-out of a run at an entry, found by the keys of the children that lead to it. */
export async function runScopeOf(
  inspector: Inspector,
  at: RunAt,
  keys: readonly string[],
  page?: number,
): Promise<Scope> {
  const { run, seq, snapshot } = at;
  const program = await pinnedProgram(inspector.service, snapshot);
  let found: Found = { actor: rootActor(program, snapshot.state.root) };
  for (const key of keys) found = await descend(inspector, at, found, key);

  const { actor, endedIn } = found;
  const { node } = actor;
  const window = endedIn === undefined ? { after: seq, upTo: seq } : { after: endedIn - 1, upTo: endedIn };
  const masker = await inspector.maskerOf(run.id, window);
  const machine = node?.kind === 'machine' ? node : undefined;
  const ending = endedIn === undefined ? undefined : await endingOf(inspector, run.id, actor, endedIn);
  return {
    ...scopeOf(actor, inspector.layouts, masker),
    items: actor.kind === 'fanOut' && machine ? fanOutItems(actor, masker, ending, page) : undefined,
    phase: endedIn !== undefined || hasEnded(node) ? 'over' : node ? 'live' : 'ahead',
    label: actor.label,
    active: endedIn === undefined ? machine?.states : undefined,
    visited: enteredStates(machine?.trail ?? []),
  };
}

async function descend(inspector: Inspector, { run, seq }: RunAt, parent: Found, key: string): Promise<Found> {
  const { service } = inspector;
  const child = itemOf(parent.actor, key) ?? childrenOf(parent.actor).find((one) => one.key === key);
  if (!child) throw new StepchartError('NotFound', `At this entry, the run has no part named ${quote(key)}.`);
  let found: Found = { actor: child, endedIn: parent.endedIn };
  if (!child.node || child.node.kind === 'ended') {
    const endedIn = (await inspector.footprintsOf(run.id, seq)).lastMention(child.label, seq);
    const before =
      endedIn !== undefined && endedIn > 1 ? await service.ledger.snapshotAt(run.id, endedIn - 1) : undefined;
    found = { actor: { ...child, node: nodeAt(before?.state.root, child.path) }, endedIn };
  }
  return { ...found, actor: await intoProgram(service, run.snapshot, found.actor) };
}

function hasEnded(node: ActorNode | undefined): boolean {
  return node !== undefined && 'status' in node && node.status !== undefined;
}

/** Reads from the entry that ended a fan-out which item did so, and how. */
async function endingOf({ service }: Inspector, id: string, { label }: Actor, seq: number): Promise<Ending> {
  const { answered, transitions = [], event } = (await entryAt(service.store, id, seq)) ?? {};
  const heard = transitions.find(({ actor }) => actor === label)?.event;
  const isWithin = heard !== undefined && answered?.state.startsWith(`${label}/`);
  const [key, deeper] = isWithin ? (answered?.state.slice(label.length + 1).split('/') ?? []) : [];
  const output = deeper === undefined ? (event?.result ?? event?.output ?? event?.error) : undefined;
  return { key, hasFailed: heard?.startsWith('xstate.error.') ?? false, output: output as Ending['output'] };
}
