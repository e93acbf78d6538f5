import { formatCost, formatDuration, formatOutcomes, formatRate, formatTokens } from '../../telemetry/formatFigures.js';
import type { RunFigures, StateStats, Stats } from '../../telemetry/Stats.js';
import { color } from '../output.js';
import { paragraphs } from './paragraphs.js';
import { type Column, table } from './table.js';

const program: Column<{ program: string }> = { title: 'PROGRAM', text: (row) => row.program };
const state: Column<StateStats> = { title: 'STATE', text: (row) => row.state || '(root)' };
const durations: Column<RunFigures | StateStats>[] = [
  { title: 'MEDIAN', text: (row) => formatDuration(row.median_ms) },
  { title: 'P95', text: (row) => formatDuration(row.p95_ms) },
];
const spending: Column<RunFigures | StateStats>[] = [
  { title: 'TOKENS', text: (row) => formatTokens(row.usage) },
  { title: 'COST', text: (row) => formatCost(row.usage) },
];

export function formatStats({ total, programs, states, slowest, most_failing }: Stats): string {
  const figures = (counted: string): Column<RunFigures | StateStats>[] => [
    { title: counted, text: (row) => row.count },
    { title: 'REFUSED', text: (row) => formatRate(row.refusal_rate) },
    ...durations,
    ...(total.usage ? spending : []),
    { title: 'OUTCOMES', text: (row) => formatOutcomes(row.outcomes) },
  ];
  const { cost_estimated, cost_unknown, tokens_unknown } = total.usage ?? {};
  return paragraphs([
    section('By program', programs.length > 1 ? [...programs, { ...total, program: '(all)' }] : programs, [
      program,
      ...figures('RUNS'),
    ]),
    section('By state', states, [program, state, { title: 'KIND', text: (row) => row.kind }, ...figures('STEPS')]),
    section('Slowest states', slowest, [program, state, ...durations]),
    section('Most failing states', most_failing, [
      program,
      state,
      { title: 'FAILED', text: ({ outcomes }) => outcomes.failed + outcomes.rejected },
      { title: 'RATE', text: (row) => formatRate(row.failure_rate) },
      { title: 'LAST IN RUN', text: (row) => row.last_failure?.instance_id ?? '' },
      { title: 'WITH', text: (row) => row.last_failure?.message ?? '' },
    ]),
    cost_estimated && "~ holds a client's own estimate.",
    Boolean(cost_unknown || tokens_unknown) && '+ leaves out attempts that reported no figure.',
  ]);
}

function section<Row>(title: string, rows: readonly Row[], columns: readonly Column<NoInfer<Row>>[]): string {
  return rows.length === 0 ? '' : `${color.bold(title)}\n${table(rows, columns)}`;
}
