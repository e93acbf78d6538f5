import { median } from '../timing.js';

export type Unit = 'ms' | 'bytes' | 'steps/s';

/** One figure for each round. */
export type Samples = readonly number[];

export interface Row {
  readonly measure: string;
  readonly figure: string;
  readonly against: string;
  readonly target: string;
  readonly verdict: 'met' | 'MISSED' | 'SKIPPED' | '';
}

/** What a part of the benchmark has found. */
export interface Findings {
  readonly rows: readonly Row[];
  /** What was read off while measuring, and belongs beside the figures. */
  readonly remark?: string;
  /** An SVG. */
  readonly plot?: string;
}

interface Target {
  readonly atMost?: number;
  readonly atLeast?: number;
}

function digits(value: number): string {
  return value.toLocaleString('en-US', value < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });
}

/** `scale` picks the prefix, so that the ends of a range share one. */
function inUnit(unit: Unit, scale: number): { divisor: number; name: string } {
  if (unit === 'bytes' && scale >= 1e6) return { divisor: 1e6, name: 'MB' };
  return { divisor: 1, name: unit };
}

export function amount(value: number, unit: Unit): string {
  const { divisor, name } = inUnit(unit, value);
  return `${digits(value / divisor)} ${name}`;
}

function rangeOf(samples: Samples, divisor = 1): string {
  const [least, most] = [Math.min(...samples), Math.max(...samples)].map((value) => digits(value / divisor));
  return least === most ? '' : ` (${least} to ${most})`;
}

function figureOf(samples: Samples, unit: Unit): string {
  return amount(median(samples), unit) + rangeOf(samples, inUnit(unit, median(samples)).divisor);
}

function judge(
  value: number,
  { atMost, atLeast }: Target,
  show: (limit: number) => string,
): Pick<Row, 'target' | 'verdict'> {
  if (atMost !== undefined) return { target: `≤ ${show(atMost)}`, verdict: value <= atMost ? 'met' : 'MISSED' };
  if (atLeast !== undefined) return { target: `≥ ${show(atLeast)}`, verdict: value >= atLeast ? 'met' : 'MISSED' };
  return { target: '', verdict: '' };
}

export function figureRow(measure: string, samples: Samples, unit: Unit, target: Target = {}): Row {
  const judged = judge(median(samples), target, (limit) => amount(limit, unit));
  return { measure, figure: figureOf(samples, unit), against: '', ...judged };
}

interface Comparison extends Target {
  /** What the base is, to be read after "2 ×" or after `lead`. */
  readonly base: string;
  readonly unit?: Unit;
  /** Such as "as fast as". The ratio is then the base's figure over ours, so that more is better. */
  readonly lead?: string;
}

/** The ratio is taken within each round, where both sides met the same machine. Its median is judged. */
export function ratioRow(
  measure: string,
  rounds: readonly { ours: number; base: number }[],
  comparison: Comparison,
): Row {
  const { unit = 'ms', lead } = comparison;
  const ratios = rounds.map(({ ours, base }) => (lead ? base / ours : ours / base));
  const baseFigure = amount(median(rounds.map(({ base }) => base)), unit);
  const ourSamples = rounds.map(({ ours }) => ours);
  return {
    measure,
    figure: figureOf(ourSamples, unit),
    against: `${digits(median(ratios))} ×${rangeOf(ratios)} ${lead ? `${lead} ` : ''}${comparison.base}, ${baseFigure}`,
    ...judge(median(ratios), comparison, (limit) => `${digits(limit)} ×`),
  };
}

export function skipped(measure: string, reason: string): Findings {
  return { rows: [{ measure, figure: '', against: reason, target: '', verdict: 'SKIPPED' }] };
}
