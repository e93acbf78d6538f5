import { Checker } from '../../analysis/Checker.js';
import type { Finding } from '../../programs/Finding.js';
import type { Program } from '../../programs/Program.js';
import { currentSettings } from '../../project/readSettings.js';
import { formatProblems } from '../format/formatProblems.js';
import type { Invocation } from '../Invocation.js';

export async function checkPrograms(
  call: Invocation,
  names: readonly string[],
  { strict, explore, seed }: { readonly strict?: boolean; readonly explore?: boolean; readonly seed?: number },
): Promise<void> {
  const { catalog, project } = call.service;
  const settings = currentSettings(project, 'InvalidArgument');
  const observe = async (program: Program): Promise<Finding[]> =>
    (await import('../../testing/exploreFindings.js')).exploreFindings(program, { catalog, settings, seed });
  const checker = new Checker(catalog, settings, process.cwd(), explore ? observe : undefined);
  const checked = await (names.length > 0
    ? Promise.all([...new Set(names)].map((name) => checker.check(name)))
    : checker.checkAll());
  const problems = checked.flatMap((one) => one.problems);
  if (problems.some(({ severity }) => strict || severity === 'error')) process.exitCode = 1;
  call.print({ problems }, () => formatProblems(problems, checked.length));
}
