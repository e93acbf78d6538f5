import { type ChildProcess, spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { packageFolder } from '../../project/installation.js';
import type { Project } from '../../project/Project.js';
import { messageOf } from '../../values/text.js';
import { type Tracing, tracingAskedBy } from './tracingAskedBy.js';

const IDLE_MS = 60_000;

/**
 * Tells a process of its own which entries this one has written. That sender reads them from the journal and talks to
 * the collector, and it outlives this process, so that neither a step nor an exit ever waits for the network.
 */
export class SpanRelay {
  readonly #project: Project;
  readonly #log: (message: string) => void;
  #tracing: Tracing | undefined = tracingAskedBy(process.env);
  #sender: ChildProcess | undefined;
  #idle: NodeJS.Timeout | undefined;

  constructor(project: Project, log: (message: string) => void) {
    this.#project = project;
    this.#log = log;
  }

  /** Never throws: the entry is committed, and its caller must hear of that. */
  note(runId: string, seq: number): void {
    if (!this.#tracing) return;
    try {
      if ('problem' in this.#tracing) throw new Error(this.#tracing.problem);
      this.#sender ??= this.#start(this.#tracing.exporter);
      this.#sender.stdin?.write(`${runId} ${seq}\n`);
      this.#idle = this.#idle?.refresh() ?? setTimeout(() => this.close(), IDLE_MS).unref();
    } catch (error) {
      this.#tracing = undefined;
      this.#log(`no traces are sent. ${messageOf(error)}`);
    }
  }

  /** The sender ends once it has sent what it was told of. */
  close(): void {
    clearTimeout(this.#idle);
    this.#sender?.stdin?.end();
    [this.#sender, this.#idle] = [undefined, undefined];
  }

  #start(exporter: string): ChildProcess {
    // Any user of the machine can read a command line, so the database's URL goes by the environment.
    const { databaseUrl, ...project } = this.#project;
    const args = [join(packageFolder, 'dist', 'spanSender.js'), exporter, JSON.stringify(project)];
    // It shares no stream with this process: whoever reads those would wait until it has ended too.
    const sender = spawn(process.execPath, args, {
      env: { ...process.env, STEPCHART_DATABASE_URL: databaseUrl },
      detached: true,
      windowsHide: true,
      stdio: ['pipe', 'ignore', 'pipe'],
    });
    const forget = (): void => {
      if (this.#sender === sender) this.close();
    };
    sender.on('error', forget).on('exit', forget).unref();
    for (const stream of [sender.stdin, sender.stderr]) (stream as Socket).on('error', () => {}).unref();
    sender.stderr.on('data', (text) => this.#log(String(text).trimEnd()));
    return sender;
  }
}
