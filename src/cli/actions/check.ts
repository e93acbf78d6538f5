import { Checker } from '../../analysis/Checker.js';
import { readSettings } from '../../project/readSettings.js';
import { formatProblems } from '../format/formatProblems.js';
import type { Invocation } from '../Invocation.js';

export async function checkPrograms(
  call: Invocation,
  names: readonly string[],
  { strict }: { readonly strict?: boolean },
): Promise<void> {
  const { catalog, project } = call.service;
  const checker = new Checker(catalog, Object.keys(readSettings(project).checks), process.cwd());
  const checked = await (names.length > 0
    ? Promise.all([...new Set(names)].map((name) => checker.check(name)))
    : checker.checkAll());
  const problems = checked.flatMap((one) => one.problems);
  if (problems.some(({ severity }) => strict || severity === 'error')) process.exitCode = 1;
  call.print({ problems }, () => formatProblems(problems, checked.length));
}
