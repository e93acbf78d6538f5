import { existsSync } from 'node:fs';
import { basename, join, posix } from 'node:path';
import { readData } from 'stepchart/kit';
import { locate, tidyPath } from '../files/paths.js';
import type { Loaded } from './loadPlan.js';
import type { WrittenJob } from './planSchema.js';
import { bulletsOf, documentSchema, listOf, numberOf, plannedIn, sectionOf } from './workshopFiles.js';

const read = (file: string) => readData(file, documentSchema);
const readIfThere = (file: string) => (existsSync(file) ? read(file) : undefined);

/** Reads a TheWorkshop project folder as a plan. Nothing in it is changed, and none of its commands is run. */
export async function readWorkshop(folder: string, workspace: string): Promise<Loaded> {
  const streams = plannedIn(join(folder, 'workstreams')).filter((path) => plannedIn(join(path, 'jobs')).length > 0);
  if (streams.length === 0) {
    throw new Error(
      `${folder} has no workstreams/*/jobs/*/plan.md. Give a TheWorkshop project with jobs, or a YAML or JSON plan.`,
    );
  }
  const project = await read(join(folder, 'plan.md'));
  const workflow = await readIfThere(join(folder, 'WORKFLOW.md'));
  const within = locate(workspace, folder);
  const home = within ?? basename(folder);
  const jobs: Awaited<ReturnType<typeof readJob>>[] = [];
  const workstreams = [];
  for (const stream of streams) {
    const { id, title } = await read(join(stream, 'plan.md'));
    const own = await Promise.all(plannedIn(join(stream, 'jobs')).map((path) => readJob(path, folder, home)));
    jobs.push(...own);
    workstreams.push({ id: `${id || basename(stream)}`, title: `${title ?? ''}`, jobs: own.map(({ job }) => job) });
  }

  const isSerial = ['serial', 'off', 'manual'].includes(`${project.subagent_policy}`);
  const parallel = numberOf(workflow?.dispatch?.max_parallel) ?? numberOf(project.max_parallel_agents);
  const commands = [
    workflow?.hooks?.before_cycle,
    workflow?.hooks?.after_cycle,
    ...jobs.flatMap((one) => one.commands),
  ];
  const file = {
    goal: sectionOf(project.body, 'goal') || `${project.title || basename(folder)}`,
    max_parallel: isSerial ? 1 : parallel && Math.ceil(parallel),
    policy: workflow?.body,
    decisions: bulletsOf(sectionOf(project.body, 'decisions')),
    cancelled: jobs.flatMap(({ job, status }) => (status === 'cancelled' ? job.id : [])),
    workstreams,
  };
  const remarks = [
    ...(within === undefined ? [`${folder} is outside the project, so the outputs go to ${home}/ within it.`] : []),
    ...[...new Set(commands)].flatMap((command) => (command ? `Stepchart will not run its command: ${command}` : [])),
  ];
  return { file, remarks };
}

/** `home` is the project's folder as the outputs name it. */
async function readJob(path: string, folder: string, home: string) {
  const fields = await read(join(path, 'plan.md'));
  const { body, title, status, context_ref: context } = fields;
  const id = `${fields.work_item_id || basename(path)}`;
  const own = posix.join(home, tidyPath(path.slice(folder.length + 1)));
  const filesIn = (list: typeof fields.outputs): string[] =>
    listOf(list).map((file) => (file.startsWith('/') ? file : posix.join(own, tidyPath(file))));
  const contextFile = context ? locate(folder, `${context}`) : undefined;
  const locked = contextFile ? await readIfThere(join(folder, contextFile)) : undefined;
  if (fields.context_required && !locked?.body) {
    throw new Error(`Job "${id}" requires a context file, and its context_ref names none in ${folder}. Write it.`);
  }
  const details = {
    'Its folder, to which the paths in its own text are relative': own,
    Inputs: sectionOf(body, 'inputs'),
    Verification: sectionOf(body, 'verification'),
    'Context, which is binding': locked?.body,
    'Its own prompt, written for another tool (reply as this step asks, and pass over scripts that are not there)': (
      await readIfThere(join(path, 'prompt.md'))
    )?.body,
    'Earlier work': status === 'done' && 'It was marked as done. Keep what is there, and add only what is lacking.',
  };
  const job: WrittenJob = {
    id,
    objective: [title, sectionOf(body, 'objective')].filter(Boolean).join('\n'),
    details: Object.entries(details)
      .flatMap(([name, text]) => (text ? `${name}:\n${text}` : []))
      .join('\n\n'),
    acceptance: bulletsOf(sectionOf(body, 'acceptance criteria')),
    depends_on: listOf(fields.depends_on),
    outputs: filesIn(fields.outputs),
    evidence: filesIn(fields.verification_evidence),
    stakes: fields.stakes || undefined,
    reward_target: numberOf(fields.reward_target),
    max_iterations: numberOf(fields.max_iterations),
    estimate_hours: numberOf(fields.estimate_hours),
  };
  return { job, status, commands: listOf(fields.truth_required_commands) };
}
