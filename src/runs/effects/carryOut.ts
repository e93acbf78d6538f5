import type { Command } from '../../engine/Command.js';
import { runsOnlyOnce, type Work } from '../../engine/pendingWork.js';
import type { Bundle } from '../../programs/Bundle.js';
import { checkNamedChecks } from '../../programs/checkStart.js';
import { projectAt } from '../../project/Project.js';
import { userChecksOf } from '../../project/readSettings.js';
import { isSandboxOn } from '../../project/sandboxSwitch.js';
import type { CommandInput, CommandOptions } from '../../steps/command.js';
import type { StepErrorReason } from '../../steps/stepError.js';
import { getOwn } from '../../values/json.js';
import { hasCode, StepchartError } from '../../values/StepchartError.js';
import { commandLine } from '../../values/shellWord.js';
import { quote } from '../../values/text.js';
import { readBundle } from '../pinned/readBundle.js';
import { isTrusted } from '../pinned/trust.js';
import type { Run } from '../Run.js';
import { scratchFolder } from '../runFolder.js';
import type { Service } from '../Service.js';
import type { Job, JobOutcome, Performer } from './Job.js';
import { pinProgram } from './pinProgram.js';

export interface EffectAttempt {
  readonly run: Run;
  readonly work: Work;
  /** From 1. A higher one means that an earlier attempt was cut off. */
  readonly number: number;
  readonly signal: AbortSignal;
}

/** An effect's outcome as a command for the engine, with the program that it pins, if any. */
export interface Finished {
  readonly command: Extract<Command, { type: 'effect' | 'program' }>;
  readonly pinning?: readonly Bundle[];
}

/** An effect that gets its process killed each time, for its memory say, must not be tried for ever. */
const MOST_KILLS = 3;

/** Does one effect. Gives undefined if it was cancelled. */
export async function carryOut(
  service: Service,
  performer: Performer,
  attempt: EffectAttempt,
): Promise<Finished | undefined> {
  const { work, signal } = attempt;
  if (work.node.kind === 'program') return startProgram(service, attempt);
  let outcome: JobOutcome = {};
  for (let kills = 0; kills < MOST_KILLS && (kills === 0 || outcome.killed); kills++) {
    const job = await jobFor(service, { ...attempt, number: attempt.number + kills });
    if (signal.aborted) return undefined;
    outcome = 'kind' in job ? await performer.perform(job, signal) : job;
  }
  if (signal.aborted) return undefined;
  return { command: { type: 'effect', id: work.node.ticket.id, output: outcome.output, error: outcome.error } };
}

/** The job to perform, or the outcome at once if there is nothing to run. */
async function jobFor(service: Service, { run, work, number }: EffectAttempt): Promise<Job | JobOutcome> {
  const { workspace, settings, program } = run.snapshot;
  const project = projectAt(service.project, workspace);
  const { hash, code } = await readBundle(service, work.bundle ?? program.bundle);
  const isSandboxed = !(await isTrusted(run.snapshot, { hash, code }));
  const breach = isSandboxed && (await import('../../sandbox/stepRules.js')).breachAt(work.node);
  if (breach) return commandFailure('notStarted', breach);
  const inSandbox = settings.sandbox !== undefined || isSandboxOn();
  if (work.node.kind !== 'command') {
    return {
      kind: 'function',
      workspace,
      bundle: { hash, code },
      sources: work.sources,
      input: work.node.input,
      runId: run.id,
      scratch: scratchFolder(project, run.id),
      stateFolder: project.stateFolder,
      databaseUrl: project.databaseUrl,
      settings,
      inSandbox,
      programFolders: project.programFolders,
    };
  }

  const { check, argv: given, cwd, env, stdin } = work.node.input as unknown as CommandInput;
  const { timeoutSeconds }: CommandOptions = work.node.options;
  const argv = given ?? getOwn(isSandboxed ? userChecksOf(project, settings) : settings.checks, `${check}`);
  if (!argv) {
    const [whose, file] = isSandboxed
      ? [
          "your own settings as this run has them, and in the sandbox a project's do not count",
          project.userSettingsFile,
        ]
      : ["this run's settings", project.settingsFile];
    return commandFailure(
      'notConfigured',
      `The check ${quote(`${check}`)} is not in ${whose}. Add it to "checks" in ${file}.`,
    );
  }
  if (number > 1 && runsOnlyOnce(work.node)) {
    return commandFailure(
      'interrupted',
      `${quote(commandLine(argv))} was cut off, and may have done part of its work. It is not run again without \`rerun: true\`.`,
    );
  }
  return { kind: 'command', workspace, argv, cwd, env, stdin, timeoutSeconds, inSandbox };
}

function commandFailure(reason: StepErrorReason, message: string): JobOutcome {
  return { error: { message, reason, exitCode: null, stdout: '', stderr: '' } };
}

async function startProgram(service: Service, { run, work }: EffectAttempt): Promise<Finished> {
  const project = projectAt(service.project, run.snapshot.workspace);
  const { snapshot } = run;
  // A sandboxed program gains nothing by running a bundled one, which is then kept in the sandbox too.
  const isCallerTrusted = await isTrusted(snapshot, await readBundle(service, work.bundle ?? snapshot.program.bundle));
  const confined = isCallerTrusted ? (snapshot.settings.sandbox ? 'allButBundled' : 'none') : 'all';
  const { command, program } = await pinProgram(work, async (name) => {
    const catalog = service.catalog.over(project.programFolders).confining(confined);
    const found = await catalog.find(name).catch((error) => {
      if (isCallerTrusted || !hasCode(error, 'StartFailed')) throw error;
      const rule = `What a sandboxed program runs is kept in the sandbox, even if it is bundled. ${quote(name)} does not load there`;
      throw new StepchartError(
        'StartFailed',
        `${rule}; a bundled one works when it is started alone. ${error.message}`,
      );
    });
    checkNamedChecks(found, snapshot.settings, project);
    return found;
  });
  return { command, pinning: program && [program.bundle] };
}
