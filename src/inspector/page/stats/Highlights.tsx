import type { VNode } from 'preact';
import {
  formatCost,
  formatDuration,
  formatOutcomes,
  formatRate,
  formatTokens,
} from '../../../telemetry/formatFigures.js';
import { countFailures, type StateStats, type Stats } from '../../../telemetry/Stats.js';
import { count } from '../../../values/count.js';
import { linkTo } from '../address.js';

export function Highlights({ stats: { total, slowest, most_failing } }: { stats: Stats }): VNode {
  const tiles = [
    ['Runs', total.count.toLocaleString('en'), formatOutcomes(total.outcomes)],
    ['Median run', formatDuration(total.median_ms), `95% within ${formatDuration(total.p95_ms)}`],
    ['Results refused', formatRate(total.refusal_rate), `${total.refusals} of ${count(total.results, 'result')}`],
    ...(total.usage
      ? [['Cost', formatCost(total.usage), `${formatTokens(total.usage)} tokens; ~ is estimated, + incomplete`]]
      : []),
  ];
  return (
    <>
      <dl class="figures">
        {tiles.map(([title, figure, note]) => (
          <div key={title} class="card">
            <dt>{title}</dt>
            <dd class="figure">{figure}</dd>
            <dd class="faint">{note}</dd>
          </div>
        ))}
      </dl>
      <div class="rankings">
        <section class="card">
          <h2>Slowest states, by 95th percentile</h2>
          {slowest.length === 0 && <p class="faint">No step has been answered yet.</p>}
          {slowest.map((state) => (
            <Bar
              key={keyOf(state)}
              state={state}
              share={(state.p95_ms ?? 0) / (slowest[0]?.p95_ms ?? 1)}
              figure={formatDuration(state.p95_ms)}
            />
          ))}
        </section>
        <section class="card failing">
          <h2>Most failing states</h2>
          {most_failing.length === 0 && <p class="faint">No step has failed.</p>}
          {most_failing.map(({ last_failure: last, ...state }, _, [worst]) => (
            <div key={keyOf(state)}>
              <Bar
                state={state}
                share={countFailures(state) / countFailures(worst ?? state)}
                figure={`${countFailures(state)} of ${state.count}`}
              />
              {last && (
                <a class="one-line last" href={linkTo(['runs', last.instance_id], { at: last.seq })}>
                  Last: {last.message}
                </a>
              )}
            </div>
          ))}
        </section>
      </div>
    </>
  );
}

function keyOf({ program, state, kind }: StateStats): string {
  return JSON.stringify([program, state, kind]);
}

function Bar({ state, share, figure }: { state: StateStats; share: number; figure: string }): VNode {
  return (
    <div class="bar">
      <span class="one-line" title={`${state.program}: ${state.state}`}>
        <code>{state.state}</code> <span class="faint">{state.program}</span>
      </span>
      <progress value={share} max={1} aria-hidden="true" />
      <span>{figure}</span>
    </div>
  );
}
