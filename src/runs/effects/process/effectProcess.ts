// The entry of the process in which ProcessPool has effects done, one at a time.

import { Worker } from 'node:worker_threads';
import { SANDBOX_VARIABLE } from '../../../project/sandboxVariable.js';
import { stepError } from '../../../steps/stepError.js';
import type { FromEffectProcess, Job, JobOutcome, ToEffectProcess } from '../Job.js';

let current: { readonly controller: AbortController; fail(error: unknown): void } | undefined;

function tell(message: FromEffectProcess): void {
  process.send?.(message, undefined, undefined, () => {});
}

async function perform(job: Job, signal: AbortSignal): Promise<JobOutcome> {
  // Each time, since the last effect may have left the folder, or the folder may have been made anew.
  process.chdir(job.workspace);
  if (job.inSandbox) process.env[SANDBOX_VARIABLE] = '1';
  else delete process.env[SANDBOX_VARIABLE];
  if (job.kind === 'function') return (await import('./runFunction.js')).runFunction(job, signal);
  return (await import('./runCommand.js')).runCommand(job, (commandPid) => tell({ commandPid }));
}

function thrown(error: unknown): JobOutcome {
  const { message, name } = stepError(error);
  const { code } = Object(error);
  const hasCode = typeof code === 'string' || typeof code === 'number';
  return {
    error: {
      message,
      reason: 'threw',
      name: typeof name === 'string' ? name : undefined,
      code: hasCode ? code : undefined,
    },
  };
}

process.on('message', async (message: ToEffectProcess) => {
  if ('abort' in message) return current?.controller.abort();
  const controller = new AbortController();
  const outcome = await new Promise<JobOutcome>((resolve, fail) => {
    current = { controller, fail };
    perform(message.job, controller.signal).then(resolve, fail);
  }).catch(thrown);
  current = undefined;
  tell({ outcome });
});

process.on('uncaughtException', (error) => current?.fail(error));
process.on('disconnect', () => current?.controller.abort());
process.stdout.on('error', () => {});
process.stderr.on('error', () => {});

new Worker(new URL('./watchdog.js', import.meta.url), { workerData: Number(process.argv[2]) });
