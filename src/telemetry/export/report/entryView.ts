import type { Detail } from '../../../runs/journal/entries.js';
import type { HistoryEntry } from '../../../runs/journal/readJournal.js';
import { describeCaller } from '../../../runs/view/describeCaller.js';
import { detailOf, nameOf, payloadOf, spendingOf } from '../../describeEntry.js';
import { formatDuration } from '../../formatFigures.js';
import type { StepRecord } from '../../StepFold.js';
import { type Content, html, type Markup } from './html.js';
import { valueView } from './valueView.js';

/** One entry of the journal: what came in, from whom, and what it led to. */
export function entryView(entry: HistoryEntry, subject: StepRecord | undefined, firstDay: string): Markup {
  const { seq, at, type, event, refusal, outcome, withdrawn = [], opened = [] } = entry;
  const payload = payloadOf(entry);
  const verdict = refusal === undefined ? subject?.closed_seq && subject.outcome : 'refused';
  const facts = [
    describeCaller(entry.caller),
    spendingOf(entry),
    subject?.duration_ms !== undefined && `took ${formatDuration(subject.duration_ms)}`,
  ];
  const said = payload === undefined && type !== 'event' && detailOf({ ...entry, outcome: undefined });
  return html`<li id="entry-${seq}" class="${verdict || ''}">
<div class="head"><a class="seq" href="#entry-${seq}">${seq}</a><b>${nameOf(entry)}</b>
${(subject || type === 'event') && html`<code>${subject?.state ?? String(event.event)}</code>`}
${!!verdict && html`<span class="pill">${verdict}</span>`}
<span class="facts">${facts.filter(Boolean).join(' · ')} · <time datetime="${at}" title="${at}">${at.slice(at.startsWith(firstDay) ? 11 : 0, 19).replace('T', ' ')}</time></span></div>
${said && html`<p class="said">${said}</p>`}${valueView(payload)}
${refusal !== undefined && html`<p class="said problem">${refusal}</p>`}
${withdrawn.map(({ kind, state }) => html`<p class="then">Withdrew the ${kind} in <code>${state}</code></p>`)}
${opened.map(openedView)}
${outcome && html`<p class="then">The run ended as <b>${outcome.status}</b>${outcome.status === 'failed' && `: ${outcome.message}`}</p>`}
</li>
`;
}

function openedView({ kind, state, step, text, input }: NonNullable<Detail['opened']>[number]): Content {
  const title = html`Opened ${kind}${step !== undefined && ` ${step}`} in <code>${state}</code>`;
  const request = valueView(text ?? input);
  return request
    ? html`<details class="then"><summary>${title}</summary>${request}</details>`
    : html`<p class="then">${title}</p>`;
}
