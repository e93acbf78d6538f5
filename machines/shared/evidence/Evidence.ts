import { stripVTControlCharacters } from 'node:util';
import { describeError, stepError } from 'stepchart';
import { clip } from '../stages/clip.js';
import type { Tree } from './observeTree.js';

export const checkNames = ['build', 'test', 'lint'] as const;

export type CheckName = (typeof checkNames)[number];

export interface CheckRun {
  readonly status: 'passed' | 'failed' | 'not started' | 'not configured';
  readonly exit_code?: number | null;
  /** Of one that did not pass. */
  readonly output?: string;
}

export type CheckRuns = Readonly<Partial<Record<CheckName, CheckRun>>>;

/** What the engine has seen for itself. */
export interface Evidence {
  /** Of the latest round. */
  readonly checks: CheckRuns;
  readonly tree?: Tree;
  /** Why `tree` cannot be relied on. */
  readonly treeProblem?: string;
}

const OUTPUT_BUDGET = 2400;

/** How a shell, or a runner such as npm, says that it could not start the real command. */
const NOT_STARTED_CODES = [126, 127, 9009];

export function unsuccessfulRun(error: unknown): CheckRun {
  const { reason, exitCode = null } = stepError(error);
  if (reason === 'notConfigured') return { status: 'not configured' };
  const hasRun = reason === 'timeout' || (reason === 'exit' && !NOT_STARTED_CODES.includes(exitCode ?? 0));
  const output = clip(stripVTControlCharacters(describeError(error)), OUTPUT_BUDGET);
  return { status: hasRun ? 'failed' : 'not started', exit_code: exitCode, output };
}

export function checksThat(status: CheckRun['status'], checks: CheckRuns): CheckName[] {
  return checkNames.filter((name) => checks[name]?.status === status);
}
