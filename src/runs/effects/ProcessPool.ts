import { type ChildProcess, fork } from 'node:child_process';
import { join } from 'node:path';
import { packageFolder } from '../../project/installation.js';
import { endProcessTree } from './endProcessTree.js';
import type { FromEffectProcess, Job, JobOutcome, Performer, ToEffectProcess } from './Job.js';

/** How long a cancelled function may take to stop by itself. */
const GRACE_MS = 1500;
const IDLE_MS = 30_000;

interface Idle {
  readonly child: ChildProcess;
  readonly workspace: string;
  readonly timer: NodeJS.Timeout;
}

/**
 * Performs each job in a process of its own, which works in the run's workspace. So an effect that loops, exits or prints
 * cannot harm the server, and can always be ended. A process whose job has finished takes the next.
 */
export class ProcessPool implements Performer {
  readonly #idle = new Set<Idle>();

  /** `onPrint` gets what effects print, which else goes to standard error. */
  constructor(private readonly onPrint?: (text: string) => void) {}

  async perform(job: Job, signal: AbortSignal): Promise<JobOutcome> {
    const child = this.#take(job.workspace);
    const { outcome, isReusable, pids } = await converse(child, job, signal);
    if (isReusable && !signal.aborted) this.#rest(child, job.workspace);
    else await endProcessTree(pids);
    return outcome;
  }

  async close(): Promise<void> {
    await Promise.all([...this.#idle].map((idle) => this.#retire(idle)));
  }

  #take(workspace: string): ChildProcess {
    for (const idle of this.#idle) {
      if (idle.workspace !== workspace || !idle.child.connected) continue;
      this.#idle.delete(idle);
      clearTimeout(idle.timer);
      return idle.child;
    }
    const { onPrint } = this;
    const child = fork(join(packageFolder, 'dist', 'effectProcess.js'), [String(process.pid)], {
      execArgv: [],
      // A command or an agent could print them into the journal, or use them to go round the run's gates.
      env: { ...process.env, STEPCHART_TOKEN: undefined, STEPCHART_DATABASE_URL: undefined },
      // Its own process group, so that all it starts can be found and ended.
      detached: process.platform !== 'win32',
      // Standard output belongs to the protocol.
      stdio: onPrint ? ['ignore', 'pipe', 'pipe', 'ipc'] : ['ignore', 2, 2, 'ipc'],
    });
    if (onPrint) for (const stream of [child.stdout, child.stderr]) stream?.setEncoding('utf8').on('data', onPrint);
    return child.on('error', () => {});
  }

  #rest(child: ChildProcess, workspace: string): void {
    const idle: Idle = { child, workspace, timer: setTimeout(() => this.#retire(idle), IDLE_MS) };
    this.#idle.add(idle);
  }

  async #retire(idle: Idle): Promise<void> {
    this.#idle.delete(idle);
    clearTimeout(idle.timer);
    if (idle.child.connected && idle.child.pid) await endProcessTree([idle.child.pid]);
  }
}

interface Conversation {
  readonly outcome: JobOutcome;
  readonly isReusable: boolean;
  readonly pids: readonly number[];
}

function converse(child: ChildProcess, job: Job, signal: AbortSignal): Promise<Conversation> {
  const pids = child.pid ? [child.pid] : [];
  const tell = (message: ToEffectProcess): void => void child.send?.(message, () => {});
  return new Promise((resolve) => {
    let grace: NodeJS.Timeout | undefined;
    function finish(outcome: JobOutcome, isReusable = false): void {
      clearTimeout(grace);
      child.off('message', onMessage).off('exit', onExit).off('error', onError);
      signal.removeEventListener('abort', onAbort);
      resolve({ outcome, isReusable, pids });
    }
    function onMessage(message: FromEffectProcess): void {
      if (typeof message !== 'object' || message === null) return;
      if ('commandPid' in message) pids.push(message.commandPid);
      else if ('outcome' in message) finish(message.outcome, true);
    }
    function lost(message: string, killed?: true): void {
      const noOutput = job.kind === 'command' ? { exitCode: null, stdout: '', stderr: '' } : {};
      finish({ error: { message, reason: 'interrupted', ...noOutput }, killed });
    }
    function onExit(code: number | null, killedBy: string | null): void {
      if (killedBy) lost(`The effect's process was killed by ${killedBy}.`, true);
      else lost(`The effect's process exited with code ${code} before it had a result. Return or throw instead.`);
    }
    function onError(error: Error): void {
      lost(`The effect's process could not start: ${error.message}`);
    }
    function onAbort(): void {
      // A command's tree must be ended from one place: whoever came second would no longer see all of it.
      if (job.kind === 'function') tell({ abort: true });
      grace = setTimeout(() => finish({}), job.kind === 'function' ? GRACE_MS : 0);
    }
    child.on('message', onMessage).on('exit', onExit).on('error', onError);
    signal.addEventListener('abort', onAbort);
    tell({ job });
  });
}
