import { type ChildProcessWithoutNullStreams, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { packageFolder } from '../src/project/installation.js';
import type { View } from '../src/runs/view.js';

/** A process that answers each line with a line. The floor and the server are timed through this same client. */
export class Peer {
  readonly #child: ChildProcessWithoutNullStreams;
  #onLine: (line: string) => void = () => {};
  #onExit: (error: Error) => void = () => {};
  #requests = 0;

  constructor(args: readonly string[], env: NodeJS.ProcessEnv) {
    this.#child = spawn(process.execPath, args, { env });
    this.#child.stderr.pipe(process.stderr);
    this.#child.on('exit', (code) => this.#onExit(new Error(`${args[0]} exited with ${code}.`)));
    createInterface({ input: this.#child.stdout }).on('line', (line) => this.#onLine(line));
  }

  /** Gives the raw line of the answer. */
  request(method: string, params: object = {}): Promise<string> {
    return new Promise((resolve, reject) => {
      [this.#onLine, this.#onExit] = [resolve, reject];
      this.#send({ id: ++this.#requests, method, params });
    });
  }

  async handshake(): Promise<void> {
    const clientInfo = { name: 'bench', version: '1' };
    await this.request('initialize', { protocolVersion: '2025-06-18', capabilities: {}, clientInfo });
    this.#send({ method: 'notifications/initialized' });
  }

  callTool(name: string, args: object): Promise<string> {
    return this.request('tools/call', { name: `sequencer_${name}`, arguments: args });
  }

  residentBytes(): number {
    return 1024 * Number(execFileSync('ps', ['-o', 'rss=', '-p', String(this.#child.pid)]));
  }

  async stop(): Promise<void> {
    this.#child.stdin.end();
    await once(this.#child, 'exit');
  }

  #send(message: object): void {
    this.#child.stdin.write(`${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`);
  }
}

export function startFloor(folder: string): Peer {
  return new Peer([join(packageFolder, 'bench', 'floor.js'), join(folder, 'floor.db')], { HOME: folder });
}

export function startServer(folder: string): Peer {
  return new Peer([join(packageFolder, 'bin', 'stepchart.js'), 'serve', '--project', folder], environmentIn(folder));
}

export function environmentIn(folder: string): NodeJS.ProcessEnv {
  return {
    HOME: folder,
    AGENT_SEQUENCER_STATE_DIR: join(folder, 'state'),
    AGENT_SEQUENCER_PROGRAMS_DIR: join(packageFolder, 'bench', 'programs'),
  };
}

/** Throws on anything but a run that goes well, since a refusal is quick and would flatter the figures. */
export function viewIn(line: string): View {
  const view: View = JSON.parse(JSON.parse(line).result.content[0].text);
  const isRefused = view.last_yield?.kind === 'instruction' && view.last_yield.validation_error !== undefined;
  if (isRefused || !['awaiting_result', 'completed'].includes(view.state)) throw new Error(`Unexpected reply: ${line}`);
  return view;
}
