import type { VNode } from 'preact';
import { formatDuration } from '../../../../telemetry/formatFigures.js';
import type { EntryLine, RunPage } from '../../../api.js';
import { linkWith } from '../../address.js';
import { StateName } from '../../parts/StateName.js';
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
  const { seq, at, title, step, tone, state, by, ms, summary, spend } = entry;
  return (
    <li class={`entry tone-${tone}${isChosen ? ' is-chosen' : ''}${seq > run.at ? ' is-later' : ''}`}>
      <a href={linkWith({ at: isChosen ? undefined : seq })} aria-expanded={isChosen}>
        <span class="seq">{seq}</span>
        <span class="what">
          <strong>{title}</strong>
          <StateName state={state} />
          {ms !== undefined && <span class="took">{formatDuration(ms)}</span>}
        </span>
        {summary && !isChosen && <span class="few-lines summary">{summary}</span>}
        <span class="who faint">
          <time dateTime={at} title={new Date(at).toLocaleString()}>
            {new Date(at).toLocaleTimeString()}
          </time>
          {[step && `step ${step}`, by, spend].map((fact) => fact && ` · ${fact}`)}
        </span>
      </a>
      {isChosen && <MomentView run={run} seq={seq} />}
    </li>
  );
}
