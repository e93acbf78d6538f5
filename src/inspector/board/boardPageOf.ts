import type { BoardCard } from '../../steps/Board.js';
import type { RunAt } from '../data/RunAt.js';
import type { Inspector } from '../Inspector.js';
import type { BoardPage, Card } from './BoardPage.js';
import { findBoard } from './findBoard.js';

/** A run's board as it was after an entry, with the time and spend of each card and lane up to then. */
export async function boardPageOf(inspector: Inspector, { run, seq, snapshot }: RunAt): Promise<BoardPage> {
  const { board, prefix, problem } = findBoard(snapshot.state);
  if (!board && !problem) return {};
  const masker = await inspector.maskerOf(run.id, seq);
  if (!board) return { problem: masker.text(problem ?? '') };
  const { efforts } = await inspector.footprintsOf(run.id, run.row.seq);
  const effortOf = (cards: readonly BoardCard[]) =>
    efforts.of(
      cards.flatMap(({ states = [] }) => states.map((state) => prefix + state)),
      seq,
    );

  const titles = new Map(board.lanes?.map(({ id, title }) => [id, title]));
  const byLane = new Map([...titles.keys()].map((id): [string, BoardCard[]] => [id, []]));
  for (const card of board.cards) if (!byLane.get(card.lane ?? '')?.push(card)) byLane.set(card.lane ?? '', [card]);
  const lanes = [...byLane].map(([id, cards]) => ({
    id,
    title: titles.get(id),
    effort: effortOf(cards),
    cards: cards.map((card) => ({ ...shown(card), effort: effortOf([card]) })),
  }));
  return masker.value({ title: board.title, lanes });
}

function shown({ id, title, status = 'waiting', label, note, needs, gates = {}, score, target }: BoardCard): Card {
  const named = Object.entries(gates).map(([label, state]) => ({
    label,
    isPassed: state === 'open' ? undefined : state === 'passed',
  }));
  return { id, title, status, label, note, needs, gates: named, score, target };
}
