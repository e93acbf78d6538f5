import { checkParams } from '../programs/checkStart.js';
import { StepchartError } from '../values/StepchartError.js';
import { Explorer } from './explore/Explorer.js';
import type { Report } from './explore/Report.js';
import { openProgram, type ProgramSource } from './openProgram.js';
import { refuseUnknownOptions } from './refuseUnknownOptions.js';
import type { StartOptions } from './start.js';

/** Without `params`, they are made up too. */
export interface ExploreOptions<TProgram = string> extends StartOptions<TProgram> {
  /** The same seed gives the same report. */
  readonly seed?: number;
  /** It stops after this many runs in a row that reach nothing new. The default is 150. */
  readonly runs?: number;
}

/** Runs a program many times over, with results made up from its schemas. No command or effect is ever run. */
export async function explore<TProgram extends ProgramSource>(
  source: TProgram,
  { params, programs, seed, runs, ...stubs }: ExploreOptions<TProgram> = {},
): Promise<Report> {
  refuseUnknownOptions('explore', stubs);
  if (!Number.isInteger(seed ?? 1) || !Number.isInteger(runs ?? 1) || (runs ?? 1) < 1) {
    throw new StepchartError('InvalidArgument', '`seed` must be a whole number, and `runs` a whole number above 0.');
  }
  const { program, find } = await openProgram(source, programs);
  return new Explorer({ program, find, stubs, seed, runs, params: params && checkParams(program, params) }).explore();
}
