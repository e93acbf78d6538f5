import { type ChildProcessWithoutNullStreams, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

/** A Node process that answers each line with a line. Every side is timed through this same client. */
export class LineProcess {
  readonly #child: ChildProcessWithoutNullStreams;
  #onLine: (line: string) => void = () => {};
  #onExit: (error: Error) => void = () => {};
  #requests = 0;

  constructor(args: readonly string[], env: NodeJS.ProcessEnv) {
    this.#child = spawn(process.execPath, args, { env });
    this.#child.stderr.on('data', (text) => process.stderr.write(text));
    this.#child.on('close', (code) => this.#onExit(new Error(`${args[0]} exited with ${code}.`)));
    createInterface({ input: this.#child.stdout }).on('line', (line) => this.#onLine(line));
  }

  get pid(): number {
    return Number(this.#child.pid);
  }

  /** Gives the raw line of the answer. */
  request(method: string, params: object = {}): Promise<string> {
    return new Promise((resolve, reject) => {
      [this.#onLine, this.#onExit] = [resolve, reject];
      this.#send({ id: ++this.#requests, method, params });
    });
  }

  notify(method: string): void {
    this.#send({ method });
  }

  residentBytes(): number {
    return 1024 * Number(execFileSync('ps', ['-o', 'rss=', '-p', String(this.pid)]));
  }

  async stop(): Promise<void> {
    this.#child.stdin.end();
    await once(this.#child, 'exit');
  }

  #send(message: object): void {
    this.#child.stdin.write(`${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`);
  }
}
