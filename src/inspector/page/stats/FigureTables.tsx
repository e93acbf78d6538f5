import type { ComponentChildren, VNode } from 'preact';
import {
  formatCost,
  formatDuration,
  formatOutcomes,
  formatRate,
  formatTokens,
} from '../../../telemetry/formatFigures.js';
import type { ProgramStats, StateStats, Stats } from '../../../telemetry/Stats.js';
import { linkWith } from '../address.js';

type Row = ProgramStats | StateStats;

export function FigureTables({ stats: { total, programs, states } }: { stats: Stats }): VNode {
  const hasUsage = total.usage !== undefined;
  return (
    <>
      <Table
        title="By program"
        heads={['Program', 'Runs']}
        rows={programs}
        hasUsage={hasUsage}
        nameOf={({ program }) => <a href={linkWith({ program })}>{program}</a>}
      />
      <Table
        title="By state"
        heads={['State', 'Steps']}
        rows={states}
        hasUsage={hasUsage}
        nameOf={({ program, state, kind }) => (
          <>
            <span class="faint">{program} </span>
            <code>{state}</code> <span class="faint">{kind}</span>
          </>
        )}
      />
    </>
  );
}

interface TableProps<T> {
  readonly title: string;
  readonly heads: readonly [name: string, count: string];
  readonly rows: readonly T[];
  readonly hasUsage: boolean;
  readonly nameOf: (row: T) => ComponentChildren;
}

function Table<T extends Row>({ title, heads, rows, hasUsage, nameOf }: TableProps<T>): VNode {
  const columns: [string, (row: Row) => string][] = [
    [heads[1], ({ count }) => count.toLocaleString('en')],
    ['Refused', ({ refusal_rate }) => formatRate(refusal_rate)],
    ['Median', ({ median_ms }) => formatDuration(median_ms)],
    ['95%', ({ p95_ms }) => formatDuration(p95_ms)],
  ];
  if (hasUsage)
    columns.push(['Tokens', ({ usage }) => formatTokens(usage)], ['Cost', ({ usage }) => formatCost(usage)]);
  return (
    <section aria-label={title}>
      <h2>{title}</h2>
      <div class="card scrolls">
        <table class="numbers">
          <thead>
            <tr>
              <th>{heads[0]}</th>
              <th>Outcomes</th>
              {columns.map(([head]) => (
                <th key={head} class="number">
                  {head}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row, index) => (
              <tr key={index}>
                <td>{nameOf(row)}</td>
                <td>
                  <span class="shares" aria-hidden="true">
                    {Object.entries(row.outcomes).map(([outcome, count]) => (
                      <i key={outcome} class={`share-${outcome}`} style={{ flexGrow: count }} />
                    ))}
                  </span>
                  <span class="faint">{formatOutcomes(row.outcomes)}</span>
                </td>
                {columns.map(([head, textOf]) => (
                  <td key={head} class="number">
                    {textOf(row)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}
