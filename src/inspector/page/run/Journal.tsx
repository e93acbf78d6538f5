import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { formatDuration } from '../../../telemetry/formatFigures.js';
import type { EntryLine, RunPage } from '../../api.js';
import { linkWith } from '../address.js';
import { MomentView } from './MomentView.js';

export function Journal({ run, chosen }: { run: RunPage; chosen?: number }): VNode {
  const [newest = 0, oldest = 0] = [run.entries[0]?.seq, run.entries.at(-1)?.seq];
  return (
    <section class="journal" aria-label="Journal">
      <h2>Journal</h2>
      {newest < run.head && (
        <a class="more" href={linkWith({ at: newest + 1 })}>
          Later entries
        </a>
      )}
      <ol>
        {run.entries.map((entry) => (
          <Entry key={entry.seq} run={run} entry={entry} isChosen={entry.seq === chosen} />
        ))}
      </ol>
      {oldest > 1 && (
        <a class="more" href={linkWith({ at: oldest - 1 })}>
          Earlier entries
        </a>
      )}
    </section>
  );
}

function Entry({ run, entry, isChosen }: { run: RunPage; entry: EntryLine; isChosen: boolean }): VNode {
  const { seq, at, title, tone, state, by, ms, summary, spend } = entry;
  const item = useRef<HTMLLIElement>(null);
  useLayoutEffect(() => {
    // Only the panel scrolls. In a narrow window the page would, and take the chart out of sight.
    const [panel, row] = [item.current?.closest('.side'), item.current?.getBoundingClientRect()];
    if (!isChosen || !panel || !row) return;
    const { top, height } = panel.getBoundingClientRect();
    if (row.top < top || row.top > top + height / 2) panel.scrollBy(0, row.top - top - 12);
  }, [isChosen]);
  return (
    <li ref={item} class={`entry tone-${tone}${isChosen ? ' is-chosen' : ''}${seq > run.at ? ' is-later' : ''}`}>
      <a href={linkWith({ at: isChosen ? undefined : seq })} aria-expanded={isChosen}>
        <span class="seq">{seq}</span>
        <span class="what">
          <strong>{title}</strong>
          <code class="one-line">{state}</code>
          {ms !== undefined && <span class="took">{formatDuration(ms)}</span>}
        </span>
        {summary && !isChosen && <span class="few-lines summary">{summary}</span>}
        <span class="who faint">
          <time dateTime={at} title={new Date(at).toLocaleString()}>
            {new Date(at).toLocaleTimeString()}
          </time>
          {[by, spend].map((fact) => fact && ` · ${fact}`)}
        </span>
      </a>
      {isChosen && <MomentView run={run} seq={seq} />}
    </li>
  );
}
