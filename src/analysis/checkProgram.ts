import type { AnyStateNode } from 'xstate';
import type { ChartSource } from '../programs/ChartSource.js';
import { sourcePath } from '../programs/charts/sourcePath.js';
import { checkParams } from '../programs/checkStart.js';
import type { Finding } from '../programs/Finding.js';
import type { Program } from '../programs/Program.js';
import { statesOf } from '../steps/chart.js';
import { labelOf, stateLabelled } from '../steps/familyOf.js';
import { getOwn, isRecord, type JsonPath } from '../values/json.js';
import { StepchartError } from '../values/StepchartError.js';
import { analyse } from './analyse.js';
import { declaresTypes } from './artifacts/declaresTypes.js';
import type { MemberIssue } from './Issue.js';
import { Placer } from './place/Placer.js';

/** A chart's compiler reports these itself, in words that fit a chart. */
const LEFT_TO_COMPILER = ['NoFinalState', 'UnknownAction'];

/**
 * The findings of a program that has loaded, in the order of its file. `known` are the programs that it may run,
 * and `typeFolders` hold the artifact types that it may name.
 * `observed` are findings from running it, which get their places here, unless their state is at fault already.
 */
export async function checkProgram(
  program: Program,
  checks: readonly string[],
  known: readonly Program[],
  typeFolders: readonly string[],
  observed: readonly Finding[] = [],
): Promise<Finding[]> {
  const { file, source, bundle } = program;
  const programs = new Map(
    known.toReversed().map((other) => [other.name, (params: unknown) => refusalOf(other, params)]),
  );
  const analysed = (): MemberIssue[] => analyse(bundle.machine, { checks, programs, chart: source?.chart });
  const issues = bundle.sandbox ? await bundle.sandbox.withContexts(analysed) : analysed();
  if (declaresTypes(bundle.machine)) {
    issues.push(...(await import('./artifacts/typeIssues.js')).typeIssues(program, known, typeFolders, issues));
  }
  const placer = new Placer(file);
  const inCode = async (issue: MemberIssue): Promise<Finding> => ({
    ...findingOf(issue),
    ...(await placer.placeInFamily(issue.member, issue.state, issue.at)),
  });
  const findings = source ? inChart(source, issues, bundle.machine.root) : await Promise.all(issues.map(inCode));
  const faulted = findings
    .filter(({ severity, code }) => severity === 'error' || code === 'UnreachableState')
    .map(({ state }) => state);
  for (const finding of observed.filter(({ state }) => !faulted.includes(state))) {
    const { member, state } = stateLabelled(bundle.machine, finding.state);
    const place = source
      ? source.placeOf(sourcePath((member.parent?.state ?? state).path))
      : await placer.placeInFamily(member, state);
    findings.push({ ...finding, ...place });
  }
  const distinct = new Map(findings.map((finding) => [`${finding.state}\n${finding.message}`, { ...finding, file }]));
  return [...distinct.values()].sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
}

function findingOf({ severity, code, cause, fix, member, state }: MemberIssue): Finding {
  return { severity, code, message: `${cause}\n${fix}`, state: labelOf(member, state) || undefined };
}

function inChart(source: ChartSource, issues: readonly MemberIssue[], root: AnyStateNode): Finding[] {
  // A drawing that was never meant to end may rest in any state.
  const isEndless = issues.some(({ code, state }) => code === 'NoFinalState' && state === root);
  const own = issues
    .filter(({ code }) => !LEFT_TO_COMPILER.includes(code))
    .map(
      (issue): Finding => ({
        ...findingOf(issue),
        ...(isEndless && issue.code === 'DeadEnd' && { severity: 'warning' }),
        at: asWritten(source.chart, sourcePath(issue.state.path, issue.at)),
      }),
    );
  return [...source.findings(), ...own].map((finding) => ({
    ...source.placeOf(finding.at ?? sourcePath(statesOf(root.machine).get(finding.state ?? '')?.path ?? [])),
    ...finding,
  }));
}

/** A compiled state lists its invokes, where its source may have just the one. */
function asWritten(value: unknown, [key, ...rest]: JsonPath): JsonPath {
  if (key === undefined) return [];
  if (typeof key === 'number' && isRecord(value)) return asWritten(value, rest);
  return [key, ...asWritten(getOwn(Object(value), String(key)), rest)];
}

function refusalOf(program: Program, params: unknown): string | undefined {
  try {
    checkParams(program, params);
    return undefined;
  } catch (error) {
    if (error instanceof StepchartError) return error.message;
    throw error;
  }
}
