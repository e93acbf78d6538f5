import type { VNode } from 'preact';
import type { Items } from '../../api.js';
import { linkWith } from '../address.js';
import { Meter } from '../parts/Meter.js';

const BADGES = { waiting: 'waiting', open: 'awaiting_result', done: 'completed', failed: 'failed', stopped: 'closed' };

/** The items of a fan-out. */
export function ItemList({ items, linkInto }: { items: Items; linkInto: (key: string) => string }): VNode {
  const { total, done, failed, page, pages, rows } = items;
  const label = `${done} of ${total} done${failed > 0 ? `, ${failed} failed` : ''}`;
  return (
    <div class="items">
      <Meter progress={{ current: done + failed, of: total, label }} />
      <ol>
        {rows.map(({ key, status, input, output, state, canOpen }) => (
          <li key={key} class={`card item-${status}`}>
            <header>
              {canOpen && status !== 'waiting' ? (
                <a class="whole-row" href={linkInto(key)}>
                  {key} ›
                </a>
              ) : (
                <strong>{key}</strong>
              )}
              {state && <code class="one-line faint">{state}</code>}
              <span class={`badge is-${BADGES[status]}`}>{status}</span>
            </header>
            <p class="few-lines">{input}</p>
            {output && <code class="few-lines faint">{output}</code>}
          </li>
        ))}
      </ol>
      <nav class="pager" aria-label="Pages of items">
        {page > 0 && <a href={linkWith({ page: page - 1 })}>Earlier items</a>}
        {page + 1 < pages && <a href={linkWith({ page: page + 1 })}>Later items</a>}
      </nav>
    </div>
  );
}
