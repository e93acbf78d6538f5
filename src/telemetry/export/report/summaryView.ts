import type { Outcome } from '../../../engine/RunState.js';
import { detailOfOutcome } from '../../describeEntry.js';
import { formatCost, formatDuration, formatOutcomes, formatTokens } from '../../formatFigures.js';
import { countFailures, type StateStats, type UsageTotal } from '../../Stats.js';
import { type Content, html } from './html.js';
import { valueView } from './valueView.js';

export function tilesView(ms: number, states: readonly StateStats[], usage: UsageTotal | undefined): Content {
  const sum = (count: (state: StateStats) => number): number => states.reduce((all, state) => all + count(state), 0);
  const tiles = {
    Duration: formatDuration(ms),
    Steps: sum(({ count }) => count),
    'Failed or rejected': sum(countFailures),
    'Refused results': sum(({ refusals }) => refusals),
    ...(usage && { Tokens: formatTokens(usage), Cost: formatCost(usage) }),
  };
  return html`<dl class="tiles">${Object.entries(tiles).map(([name, figure]) => html`<div><dt>${name}</dt><dd>${figure}</dd></div>`)}</dl>`;
}

export function outcomeView(outcome: Outcome | undefined): Content {
  const view = outcome && valueView(detailOfOutcome(outcome));
  return view && html`<section><h2>Outcome</h2>${view}</section>`;
}

export function statesView(states: readonly StateStats[]): Content {
  const hasUsage = states.some(({ usage }) => usage);
  const rows = states.map(
    ({ state, kind, outcomes, refusals, median_ms, p95_ms, usage }) =>
      html`<tr><td><code>${state}</code></td><td>${kind}</td><td>${formatOutcomes(outcomes)}</td><td>${refusals}</td>
<td>${formatDuration(median_ms)}</td><td>${formatDuration(p95_ms)}</td>
${hasUsage && html`<td>${formatTokens(usage)}</td><td>${formatCost(usage)}</td>`}</tr>`,
  );
  const titles = ['State', 'Kind', 'Steps', 'Refused', 'Median', 'P95', ...(hasUsage ? ['Tokens', 'Cost'] : [])];
  return (
    rows.length > 0 &&
    html`<section><h2>By state</h2><div class="scroll"><table>
<thead><tr>${titles.map((title) => html`<th scope="col">${title}</th>`)}</tr></thead><tbody>${rows}</tbody></table></div></section>`
  );
}
