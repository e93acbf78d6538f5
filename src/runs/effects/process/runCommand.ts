import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { execa } from 'execa';
import { isFolder } from '../../../project/isFolder.js';
import type { StepErrorReason } from '../../../steps/stepError.js';
import { commandLine } from '../../../values/shellWord.js';
import { messageOf, quote } from '../../../values/text.js';
import { endProcessTree } from '../endProcessTree.js';
import type { CommandJob, JobOutcome } from '../Job.js';
import { OutputBuffer } from './OutputBuffer.js';

/** A daemon that has left the process tree may hold the pipes open for ever. */
const DRAIN_MS = 1000;
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

/** Runs a command without a shell. When it exits or times out, what it started is ended too. */
export async function runCommand(job: CommandJob, onStart: (pid: number) => void): Promise<JobOutcome> {
  const [stdout, stderr] = [new OutputBuffer(job.mostOutputBytes), new OutputBuffer()];
  const name = quote(commandLine(job.argv));
  const printed = (): { stdout: string; stderr: string } => ({ stdout: stdout.text(), stderr: stderr.text() });
  const failure = (reason: StepErrorReason, message: string, exitCode: number | null = null): JobOutcome => ({
    error: { message, reason, exitCode, ...printed() },
  });

  const cwd = resolve(job.workspace, job.cwd ?? '.');
  if (!isFolder(cwd)) return failure('notFound', `${name} cannot run, because its folder ${cwd} does not exist.`);
  try {
    const [file = '', ...args] = job.argv;
    const child = execa(file, args, {
      cwd,
      env: { ...Object.fromEntries(job.unset?.map((name) => [name, undefined]) ?? []), ...job.env },
      ...(job.stdin ? { input: job.stdin } : { stdin: 'ignore' }),
      buffer: false,
      reject: false,
      detached: process.platform !== 'win32',
    });
    if (child.pid === undefined) throw (await child).cause;
    onStart(child.pid);
    child.stdout.on('data', (chunk: Buffer) => {
      stdout.add(chunk);
      if (job.mostOutputBytes && stdout.isCut) child.kill('SIGKILL');
    });
    child.stderr.on('data', (chunk: Buffer) => stderr.add(chunk));

    const timedOut = await untilOver(child, job.timeoutSeconds);
    await endProcessTree([child.pid]);
    await Promise.race([child, sleep(DRAIN_MS)]);
    child.stdout.destroy();
    child.stderr.destroy();

    const { exitCode, signalCode } = child;
    if (job.mostOutputBytes && stdout.isCut)
      return { error: { message: `${name} printed too much.`, reason: 'invalidResult' } };
    if (timedOut) return failure('timeout', `${name} was ended after its limit of ${job.timeoutSeconds} seconds.`);
    if (exitCode === 0) return { output: { exitCode, ...printed() } };
    return failure(
      'exit',
      `${name} ${signalCode ? `was killed by ${signalCode}` : `exited with code ${exitCode}`}.`,
      exitCode,
    );
  } catch (error) {
    const remedy = /E2BIG|null bytes/.test(messageOf(error))
      ? 'An argument is too long, or holds a NUL. Pass that text as stdin.'
      : 'Check that it is installed and executable; no shell reads it.';
    return failure('notFound', `${name} could not start (${messageOf(error).slice(0, 200)}). ${remedy}`);
  }
}

/** Waits for the exit or the timeout, and says whether it was the timeout. */
function untilOver(child: NodeJS.EventEmitter, timeoutSeconds: number | undefined): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = timeoutSeconds
      ? setTimeout(resolve, Math.min(timeoutSeconds * 1000, LONGEST_TIMEOUT_MS), true)
      : undefined;
    child.once('exit', () => {
      clearTimeout(timer);
      resolve(false);
    });
  });
}
