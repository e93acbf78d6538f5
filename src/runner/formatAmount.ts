import type { Measure } from '../runs/Unattended.js';

export function formatAmount(measure: Measure, amount: number): string {
  if (measure === 'cost') return `$${amount.toFixed(amount > 0 && amount < 0.1 ? 4 : 2)}`;
  return `${amount.toLocaleString('en-US')} ${amount === 1 ? measure.slice(0, -1) : measure}`;
}
