import type { Evidence } from '../shared/evidence/Evidence.js';
import type { Work } from '../shared/work/Work.js';

const TEST_FILE = /(^|\/)(tests?|specs?|__tests__)[/._-]|[._-](tests?|spec)\.|[a-z]Tests?\.\w+$/;

/** The engine's own run in which the tests failed before the fix, if there was one. */
export function failingRun({ baseline, reproductions }: Work): Evidence | undefined {
  return [{ checks: baseline }, ...reproductions].find(({ checks }) => checks.test?.status === 'failed');
}

/** Why tests that pass now may not show that the bug is fixed. Empty if they do show it. */
export function doubtAboutFix(work: Work): string {
  const failing = failingRun(work);
  if (!failing) return 'No test was seen to fail before the fix, so nothing shows that the bug is gone.';

  const [then, now] = [failing.tree?.changes ?? [], work.evidence.tree?.changes ?? []];
  // The verdict already warns when no file changed.
  if (now.length === 0) return '';
  const wasUndone = then.length > 0 && !then.some(({ path }) => now.some((change) => change.path === path));
  if (wasUndone || now.some(({ path, change }) => change === 'removed' && TEST_FILE.test(path))) {
    return 'A test was removed, so the one that failed may not have been seen to pass.';
  }
  const since = now.filter(({ path, hash }) => !then.some((change) => change.path === path && change.hash === hash));
  return since.every(({ path }) => TEST_FILE.test(path))
    ? 'Nothing but tests changed after the test failed, so no fix was seen.'
    : '';
}
