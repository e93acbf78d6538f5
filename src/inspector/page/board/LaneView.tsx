import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Card, CardStatus, Lane } from '../../board/BoardPage.js';
import { replaceQuery } from '../address.js';
import { CardView } from './CardView.js';
import { EffortView } from './EffortView.js';
import type { Focus } from './Focus.js';

const SHORT_LANE = 8;
const URGENCY: readonly CardStatus[] = ['blocked', 'active', 'waiting', 'dropped', 'done'];

/** A long lane shows a square for each card, and in full only those that matter most now. */
export function LaneView({ lane, focus, only }: { lane: Lane; focus: Focus; only: string | null }): VNode {
  const [asked, setAsked] = useState(1);
  const { id, title, cards, effort } = lane;
  const rank = (card: Card): number =>
    ['chosen', 'related'].includes(focus.relationOf(card) ?? '') ? -1 : URGENCY.indexOf(card.status);
  const wanted = cards.filter((card) => only === null || card.status === only || card === focus.chosen);
  const pressing = wanted.filter((card) => rank(card) < URGENCY.indexOf('waiting')).length;
  const most = Math.max(asked, wanted.length > SHORT_LANE ? Math.min(pressing, SHORT_LANE) : SHORT_LANE);
  const shown = new Set([focus.chosen, ...wanted.toSorted((a, b) => rank(a) - rank(b)).slice(0, most)]);
  const hidden = wanted.filter((card) => !shown.has(card)).length;
  const done = cards.filter(({ status }) => status === 'done').length;
  return (
    <section class="lane">
      <header>
        <h2 class="one-line" title={id}>
          {title || id}
        </h2>
        <span class={done === cards.length ? 'good' : 'faint'}>
          {done} of {cards.length}
        </span>
        <EffortView effort={effort} />
      </header>
      {cards.length > SHORT_LANE && (
        <div class="squares">
          {cards.map((card) => (
            <button
              key={card.id}
              type="button"
              tabIndex={-1}
              class={`as-${card.status}`}
              data-relation={focus.relationOf(card)}
              title={`${card.id}: ${card.label ?? card.status}`}
              onClick={() => replaceQuery({ card: card.id })}
            />
          ))}
        </div>
      )}
      {wanted.map((card) => shown.has(card) && <CardView key={card.id} card={card} focus={focus} />)}
      {hidden > 0 && (
        <button type="button" class="link" onClick={() => setAsked(most * 2 + 20)}>
          Show more of the other {hidden}
        </button>
      )}
    </section>
  );
}
