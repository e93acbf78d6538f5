import type { Json, JsonObject } from '../../values/json.js';
import { type Bundle, bundleOf } from '../Bundle.js';
import { SANDBOX_MARK } from '../sandboxMark.js';

/**
 * The module that a chart's bundle asks for. The machine that the compiler builds is part of the stored format: to
 * change its ids, its context or the meaning of a chart, add a version, and keep this one for the runs pinned to it.
 */
export const CHART_COMPILER = 'stepchart:chart-compiler/1';

const OPENING = `module.exports = require(${JSON.stringify(CHART_COMPILER)})`;

export function isChartBundle(code: string): boolean {
  return code.startsWith(OPENING) || code.startsWith(`${SANDBOX_MARK}${OPENING}`);
}

/** Holds the chart's value and nothing of its file, so that how the file was saved does not change the hash. */
export function chartBundle(chart: Json, isSandboxed = false): Bundle {
  const text = JSON.stringify(JSON.stringify(chart));
  return bundleOf(`${isSandboxed ? SANDBOX_MARK : ''}${OPENING}(JSON.parse(${text}));\n`);
}

/** The chart that a bundle holds, unless it holds code. */
export function chartIn(code: string): JsonObject | undefined {
  if (!isChartBundle(code)) return undefined;
  return JSON.parse(
    JSON.parse(code.slice(code.indexOf(OPENING) + `${OPENING}(JSON.parse(`.length, code.lastIndexOf('))'))),
  );
}
