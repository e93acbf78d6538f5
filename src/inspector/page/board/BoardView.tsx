import type { VNode } from 'preact';
import type { BoardPage, CardStatus } from '../../board/BoardPage.js';
import { linkWith } from '../address.js';
import { Focus } from './Focus.js';
import { LaneView } from './LaneView.js';

const STATUSES: readonly CardStatus[] = ['done', 'active', 'blocked', 'dropped', 'waiting'];

export function BoardView({
  page: { lanes = [], problem },
  query,
}: {
  page: BoardPage;
  query: URLSearchParams;
}): VNode {
  const cards = lanes.flatMap((lane) => lane.cards);
  const focus = new Focus(cards, query.get('card'));
  const only = query.get('status');
  const counts = STATUSES.map((status) => ({
    status,
    count: cards.filter((card) => card.status === status).length,
  })).filter(({ status, count }) => count > 0 || status === only);
  return (
    <div class="board">
      {problem && <p class="problem">{problem}</p>}
      <div class="tally">
        <svg viewBox={`0 0 ${cards.length} 1`} preserveAspectRatio="none" aria-hidden="true">
          {counts.map(({ status, count }, index) => {
            const x = counts.slice(0, index).reduce((sum, earlier) => sum + earlier.count, 0);
            return <rect key={status} class={`as-${status}`} x={x} width={count} height="1" />;
          })}
        </svg>
        {counts.map(({ status, count }) => (
          <a
            key={status}
            class={`chip as-${status}`}
            href={linkWith({ status: status === only ? null : status, card: null })}
            aria-current={status === only || undefined}
          >
            {count} {status}
          </a>
        ))}
      </div>
      <div class="lanes">
        {lanes.map((lane) => (
          <LaneView key={lane.id} lane={lane} focus={focus} only={only} />
        ))}
      </div>
    </div>
  );
}
