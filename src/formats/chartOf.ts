import { relative } from 'node:path';
import { checkProgram } from '../analysis/checkProgram.js';
import { readChart } from '../programs/charts/readChart.js';
import type { Program } from '../programs/Program.js';
import { TimeLimitPassed } from '../programs/withTimeLimit.js';
import type { Json } from '../values/json.js';
import { isRecord } from '../values/json.js';
import { limits, mebibytes } from '../values/limits.js';
import { messageOf } from '../values/text.js';
import { buildChart } from './chart/buildChart.js';
import type { Programs } from './chart/placeChild.js';
import { writeYaml } from './chart/writeYaml.js';
import { mapStrings, unescaped } from './procedure/template.js';
import type { Workflow } from './readWorkflow.js';

export interface ChartFacts {
  /** Each command that the chart runs: its `argv`, or the name of a check. */
  readonly commands: readonly Json[];
  readonly required_params: Json;
}

/** Which checks, programs and types exist is for `check` to say, in the project where the chart is run. */
const DEPENDS_ON_PROJECT = ['UnknownProgram', 'UnknownCheck', 'UnknownType'];

/** The YAML of a workflow's chart. It is loaded and checked here, so that no import leaves a broken program. */
export async function chartOf(
  workflow: Workflow,
  programs: Programs,
  projectFolder: string,
): Promise<ChartFacts & { chart: string }> {
  const chart = textOf(workflow, programs, projectFolder);
  const program = await load(workflow, chart);
  const { source, format } = workflow;
  for (const { severity, code, message, at = [] } of await checkProgram(program, [], [], [])) {
    if (severity !== 'error' || DEPENDS_ON_PROJECT.includes(code)) continue;
    const line = format === 'xstate' ? source.data.placeOf(at).line : undefined;
    source.warn(line, `stepchart check finds an error: ${message}`);
  }
  const required = isRecord(program.paramsSchema) ? program.paramsSchema.required : undefined;
  return {
    chart,
    commands: commandsIn(program.source?.chart).map((command) => mapStrings(command, unescaped)),
    required_params: required ?? [],
  };
}

function textOf({ name, source, format, content }: Workflow, programs: Programs, projectFolder: string): string {
  const others = new Map([...programs].filter(([other]) => other !== name));
  const chart =
    'steps' in content
      ? buildChart(name, content, others, (line, message) => source.warn(line, message))
      : content.chartNamed(name);
  const path = relative(projectFolder, source.file);
  const origin = path.startsWith('..') ? source.file : path;
  return writeYaml(chart, `Imported from ${origin} (${format}). The source is not read again: edit this file.`);
}

async function load({ name, source }: Workflow, chart: string): Promise<Program> {
  if (Buffer.byteLength(chart) > limits.fileBytes) {
    const cause = `Its chart would pass the limit of ${mebibytes(limits.fileBytes)}.`;
    throw source.refusal(undefined, `${cause} Split the workflow.`);
  }
  return readChart(`${name}.yaml`, chart).catch((error: unknown) => {
    const cause =
      error instanceof TimeLimitPassed
        ? `It takes more than the limit of ${limits.transitionMs / 1000} seconds. Split the workflow, or try again when the machine is less busy.`
        : messageOf(error);
    throw source.refusal(undefined, `Its chart would not load: ${cause}`);
  });
}

function commandsIn(value: Json | undefined): Json[] {
  if (typeof value !== 'object' || value === null) return [];
  if (isRecord(value) && value.src === 'command')
    return [isRecord(value.input) ? (value.input.argv ?? value.input.check ?? null) : null];
  return Object.values(value).flatMap(commandsIn);
}
