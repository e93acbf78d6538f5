import type { ActorPath } from '../../engine/RunState.js';
import type { Board, BoardCard } from '../../steps/Board.js';
import { addTo } from '../data/addTo.js';
import { actorAt } from '../data/chart/actorAt.js';
import type { RunAt } from '../data/RunAt.js';
import type { Inspector } from '../Inspector.js';
import type { BoardPage, Card, Effort } from './BoardPage.js';
import { findBoard } from './findBoard.js';

/** A run's board as it was after an entry, with the time and spend of each card and lane up to then. */
export async function boardPageOf(inspector: Inspector, at: RunAt): Promise<BoardPage> {
  const found = findBoard(at.snapshot.state);
  if (!found) return {};
  const masker = await inspector.maskerAt(at);
  if ('problem' in found) return { problem: masker.text(found.problem) };

  const effortOf = await effortFinder(inspector, at, found.path);
  const lanes = lanesOf(found.board);
  // The page computes with statuses and efforts, so only what the program wrote is masked.
  const masked = masker.value({
    title: found.board.title,
    lanes: lanes.map((lane) => ({ ...lane, cards: lane.cards.map(writtenOn) })),
  });
  return {
    title: masked.title,
    lanes: masked.lanes.map((lane, laneIndex) => {
      const cards = lanes[laneIndex]?.cards ?? [];
      return {
        ...lane,
        effort: effortOf(cards.flatMap(({ states = [] }) => states)),
        cards: lane.cards.map((written, index) => {
          const { status = 'waiting', states = [] } = cards[index] ?? {};
          return { ...written, status, effort: effortOf(states) };
        }),
      };
    }),
  };
}

/** The lanes that the board declares, then those that only a card names. */
function lanesOf({ lanes = [], cards }: Board): { id: string; title?: string; cards: BoardCard[] }[] {
  const titles = new Map(lanes.map(({ id, title }) => [id, title]));
  const byLane = new Map<string, BoardCard[]>(lanes.map(({ id }) => [id, []]));
  for (const card of cards) addTo(byLane, card.lane ?? '', card);
  return [...byLane].map(([id, cards]) => ({ id, title: titles.get(id), cards }));
}

function writtenOn({ id, title, label, note, needs, gates = {}, score, target }: BoardCard): Omit<Card, 'status'> {
  const named = Object.entries(gates).map(([label, state]) => ({
    label,
    isPassed: state === 'open' ? undefined : state === 'passed',
  }));
  return { id, title, label, note, needs, gates: named, score, target };
}

/** A card names states of the board's machine. The journal puts that machine's label before them. */
async function effortFinder(
  inspector: Inspector,
  { run, seq, snapshot }: RunAt,
  path: ActorPath,
): Promise<(states: readonly string[]) => Effort | undefined> {
  const { efforts } = await inspector.footprintsOf(run.id, run.row.seq);
  if (path.length === 0) return (states) => efforts.of(states, seq);
  // The cards are still worth showing when the program does not load. The chart says why it does not.
  const machine = await actorAt(inspector.service, snapshot, path).catch(() => undefined);
  return (states) =>
    machine &&
    efforts.of(
      states.map((state) => `${machine.label}/${state}`),
      seq,
    );
}
