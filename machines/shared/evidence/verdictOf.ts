import { type CheckRuns, checksThat, type Evidence } from './Evidence.js';

export type FailureKind = 'none' | 'design' | 'implementation' | 'environment';

export interface Verdict {
  readonly verdict: 'PASS' | 'WARN' | 'FAIL' | 'ENVIRONMENT-SKIP';
  readonly failure_kind: FailureKind;
  readonly reason: string;
}

/** What a verdict rests on. The agent's word can come in as an obstacle or a doubt, which only ever lower it. */
export interface Case {
  readonly evidence: Evidence;
  /** The checks before any work. */
  readonly baseline: CheckRuns;
  /** What stopped the run. */
  readonly obstacle?: { readonly kind: FailureKind; readonly reason: string };
  readonly doubts: readonly string[];
}

const noTest =
  'No test check is configured, so no test was run. Run `stepchart init`, or add one to ' +
  '.claude/sequencer/config.json: { "checks": { "test": ["npm", "test"] } }.';

/** The worst that applies: FAIL, ENVIRONMENT-SKIP, WARN, PASS. */
export function verdictOf({ evidence, baseline, obstacle, doubts }: Case): Verdict {
  const { checks } = evidence;
  if (obstacle) return { verdict: 'FAIL', failure_kind: obstacle.kind, reason: obstacle.reason };

  const failed = checksThat('failed', checks).map(
    (name) => `The ${name} check fails${baseline[name]?.status === 'failed' ? ', as it did before the run' : ''}.`,
  );
  if (failed.length > 0) return { verdict: 'FAIL', failure_kind: 'implementation', reason: failed.join(' ') };

  const notStarted = checksThat('not started', checks).map(
    (name) => `The ${name} check could not be started: install what it needs, or correct it in the settings.`,
  );
  if (notStarted.length > 0) {
    return { verdict: 'ENVIRONMENT-SKIP', failure_kind: 'environment', reason: notStarted.join(' ') };
  }

  const warnings = [checks.test?.status === 'passed' ? '' : noTest, doubtAboutChanges(evidence, baseline), ...doubts];
  const warning = warnings.filter(Boolean).join(' ');
  if (warning) return { verdict: 'WARN', failure_kind: 'none', reason: warning };
  const reason = `Stepchart ran the checks after the last change, and they passed: ${checksThat('passed', checks).join(', ')}.`;
  return { verdict: 'PASS', failure_kind: 'none', reason };
}

function doubtAboutChanges({ tree, treeProblem }: Evidence, baseline: CheckRuns): string {
  if (!tree || treeProblem !== undefined)
    return `It is not known whether any file changed. ${treeProblem ?? ''}`.trim();
  if (tree.total === 0) return 'No file changed.';
  // An empty file, such as __init__.py, is work only if it mended something.
  const isHollow = tree.changes.every(({ change }) => change === 'added empty');
  return isHollow && checksThat('failed', baseline).length === 0 ? 'No file changed, but for new empty ones.' : '';
}
