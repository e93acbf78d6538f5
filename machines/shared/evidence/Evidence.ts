import { describeError, stepError } from 'stepchart';
import { excerptOf } from './excerptOf.js';
import type { Tree } from './observeTree.js';

export const checkNames = ['build', 'lint', 'test'] as const;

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

/** How a shell, or a runner such as npm, says that it could not start the real command. */
const NOT_STARTED_CODES = [126, 127, 9009];

export function unsuccessfulRun(error: unknown): CheckRun {
  const { reason, exitCode = null } = stepError(error);
  if (reason === 'notConfigured') return { status: 'not configured' };
  const hasRun = reason === 'timeout' || (reason === 'exit' && !NOT_STARTED_CODES.includes(exitCode ?? 0));
  const output = excerptOf(describeError(error));
  return { status: hasRun ? 'failed' : 'not started', exit_code: exitCode, output };
}

export function checksThat(status: CheckRun['status'], checks: CheckRuns): CheckName[] {
  return checkNames.filter((name) => checks[name]?.status === status);
}
