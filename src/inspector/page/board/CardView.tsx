import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { plain } from '../../../values/plain.js';
import type { Card } from '../../board/BoardPage.js';
import { linkWith } from '../address.js';
import { LongText } from '../parts/LongText.js';
import { EffortView } from './EffortView.js';
import type { Focus } from './Focus.js';

const FEW_LINKS = 4;
const MARKS = { passed: '✓', failed: '✕', open: '○' };

export function CardView({ card, focus }: { card: Card; focus: Focus }): VNode {
  const { id, title, status, label, note, needs = [], gates, effort } = card;
  const isChosen = card === focus.chosen;
  const element = useRef<HTMLElement>(null);
  useEffect(() => {
    if (isChosen) element.current?.scrollIntoView({ block: 'nearest' });
  }, [isChosen]);
  return (
    <article ref={element} class={`card board-card as-${status}`} data-relation={focus.relationOf(card)}>
      <header>
        <a class="whole-row" href={linkWith({ card: isChosen ? null : id })} aria-expanded={isChosen}>
          {id}
        </a>
        <span class="badge">{label ?? status}</span>
      </header>
      {title && <p class={isChosen ? '' : 'few-lines'}>{plain(title)}</p>}
      <Links heading="needs" ids={needs} focus={focus} most={isChosen ? needs.length : FEW_LINKS} />
      {isChosen && <Links heading="needed by" ids={focus.dependants} focus={focus} most={focus.dependants.length} />}
      {gates.length > 0 && (
        <ul class="gates" aria-label="Gates">
          {gates.map(({ label: name, isPassed }) => {
            const state = isPassed === undefined ? 'open' : isPassed ? 'passed' : 'failed';
            return (
              <li key={name} data-state={state} title={`${name}: ${state}`}>
                {MARKS[state]} {name}
              </li>
            );
          })}
        </ul>
      )}
      {note && isChosen && <LongText text={note} />}
      {note && !isChosen && <p class="few-lines remark">{plain(note.slice(0, 400))}</p>}
      <footer>
        <Score card={card} />
        <EffortView effort={effort} />
      </footer>
    </article>
  );
}

function Links(props: { heading: string; ids: readonly string[]; focus: Focus; most: number }): VNode | null {
  const { heading, ids, focus, most } = props;
  if (ids.length === 0) return null;
  return (
    <p class="links">
      {heading}
      {ids.slice(0, most).map((id) => {
        const status = focus.byId.get(id)?.status ?? 'waiting';
        return (
          <a key={id} class={`chip as-${status}`} href={linkWith({ card: id })} title={`${id}: ${status}`}>
            {id}
          </a>
        );
      })}
      {ids.length > most && `and ${ids.length - most} more`}
    </p>
  );
}

function Score({ card: { score, target } }: { card: Card }): VNode | null {
  if (score === undefined) return target === undefined ? null : <span>target {target}</span>;
  return (
    <span>
      score <b class={target === undefined ? '' : score >= target ? 'good' : 'bad'}>{score}</b>
      {target !== undefined && `, target ${target}`}
    </span>
  );
}
