import { relative } from 'node:path';
import { checkProgram } from '../analysis/checkProgram.js';
import type { Catalog } from '../programs/Catalog.js';
import { isObject } from '../programs/charts/fields.js';
import { readChart } from '../programs/charts/readChart.js';
import { TimeLimitPassed } from '../programs/withTimeLimit.js';
import type { Project } from '../project/Project.js';
import { BadFile } from '../project/readText.js';
import type { FileProblem } from '../steps/Host.js';
import type { Json } from '../values/json.js';
import { limits, mebibytes } from '../values/limits.js';
import { messageOf, quote } from '../values/text.js';
import { buildChart } from './chart/buildChart.js';
import type { Programs } from './chart/placeChild.js';
import { schemaOf } from './chart/schemaOf.js';
import { writeYaml } from './chart/writeYaml.js';
import { Destination } from './Destination.js';
import type { Format } from './formatNames.js';
import { Names } from './procedure/Names.js';
import { mapStrings, unescaped } from './procedure/template.js';
import type { Workflow } from './readWorkflow.js';

export interface ImportOptions {
  readonly global?: boolean;
  readonly force?: boolean;
  readonly dryRun?: boolean;
}

export interface Imported {
  readonly name: string;
  readonly path: string;
  readonly warnings: readonly FileProblem[];
  readonly format: Format;
  readonly source: string;
  /** Each command that the chart runs: its `argv`, or the name of a check. */
  readonly commands: readonly Json[];
  readonly required_params: Json;
  /** Only in a dry run. */
  readonly chart?: string;
}

/** Saves a chart for each workflow that can have one. Those that are imported together may run each other. */
export async function importWorkflows(
  workflows: readonly Workflow[],
  { catalog, project }: { readonly catalog: Catalog; readonly project: Project },
  { global, force = false, dryRun }: ImportOptions,
): Promise<{ imported: Imported[]; refused: FileProblem[] }> {
  const [folder = ''] = global ? project.sharedProgramFolders : project.programFolders;
  const destination = await Destination.open(catalog, folder);
  const programs = destination.programs();
  const [imported, refused]: [Imported[], FileProblem[]] = [[], []];
  const wanted = withOwnNames(workflows).filter(({ name, source }) => {
    const message = destination.obstacleTo(name, source.file, force);
    if (message && dryRun) source.warn(undefined, message);
    else if (message) refused.push({ file: source.file, message });
    return dryRun || !message;
  });
  for (const { name, content } of wanted) if ('steps' in content) programs.set(name, schemaOf(content.params));

  for (const workflow of wanted) {
    const { name, source, format } = workflow;
    try {
      const { chart, ...facts } = await chartOf(workflow, programs, project);
      for (const message of destination.shadowsOf(name)) source.warn(undefined, message);
      if (!dryRun) destination.save(name, chart, force);
      const warnings = source.warnings.toSorted(
        (a, b) => a.file.localeCompare(b.file) || (a.line ?? 0) - (b.line ?? 0),
      );
      imported.push({
        name,
        path: destination.pathOf(name),
        warnings,
        format,
        source: source.file,
        ...facts,
        ...(dryRun && { chart }),
      });
    } catch (error) {
      if (!(error instanceof BadFile)) throw error;
      refused.push(error.problem);
    }
  }
  return { imported, refused };
}

/** The first of a name keeps it, and the others get a number. */
function withOwnNames(workflows: readonly Workflow[]): Workflow[] {
  const spellings = workflows.map(({ name }) => name.toLowerCase());
  const names = new Names(spellings);
  return workflows.map((workflow, index) => {
    const first = workflows[spellings.indexOf(spellings[index] ?? '')];
    if (first === workflow) return workflow;
    const name = names.unique(workflow.name);
    workflow.source.warn(
      undefined,
      `${first?.source.file} is named ${quote(workflow.name)} too, so this is ${quote(name)}.`,
    );
    return { ...workflow, name };
  });
}

/** The chart is loaded and checked before it is saved, so that no import leaves a broken program. */
async function chartOf({ name, source, format, content }: Workflow, programs: Programs, project: Project) {
  const others = new Map([...programs].filter(([other]) => other !== name));
  const value =
    'steps' in content
      ? buildChart(name, content, others, (line, message) => source.warn(line, message))
      : content.chartNamed(name);
  const path = relative(project.folder, source.file);
  const chart = writeYaml(
    value,
    `Imported from ${path.startsWith('..') ? source.file : path} (${format}). The source is not read again: edit this file.`,
  );
  if (Buffer.byteLength(chart) > limits.fileBytes) {
    throw source.refusal(
      undefined,
      `Its chart would pass the limit of ${mebibytes(limits.fileBytes)}. Split the workflow.`,
    );
  }
  const program = await readChart(`${name}.yaml`, chart).catch((error: unknown) => {
    const cause =
      error instanceof TimeLimitPassed
        ? `It takes more than the limit of ${limits.transitionMs / 1000} seconds. Split the workflow, or try again when the machine is less busy.`
        : messageOf(error);
    throw source.refusal(undefined, `Its chart would not load: ${cause}`);
  });
  for (const { severity, code, message, at = [] } of await checkProgram(program, [], [], [])) {
    // Which checks, programs and types exist is for `check` to say, in the project where the chart is run.
    if (severity !== 'error' || ['UnknownProgram', 'UnknownCheck', 'UnknownType'].includes(code)) continue;
    source.warn(
      format === 'xstate' ? source.data.placeOf(at).line : undefined,
      `stepchart check finds an error: ${message}`,
    );
  }
  const required = isObject(program.paramsSchema) ? program.paramsSchema.required : undefined;
  return {
    chart,
    commands: commandsIn(program.source?.chart).map((command) => mapStrings(command, unescaped)),
    required_params: required ?? [],
  };
}

function commandsIn(value: Json | undefined): Json[] {
  if (typeof value !== 'object' || value === null) return [];
  if (isObject(value) && value.src === 'command')
    return [isObject(value.input) ? (value.input.argv ?? value.input.check ?? null) : null];
  return Object.values(value).flatMap(commandsIn);
}
