import { type ChildProcess, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { environmentIn, launcher } from './places.js';

/** `serve --http` on loopback, and a small client that keeps its connection open. The server logs to a file. */
export class HttpServer {
  readonly #agent = new Agent({ keepAlive: true });
  #requests = 0;

  private constructor(
    readonly child: ChildProcess,
    readonly url: string,
    readonly token: string,
  ) {}

  static async start(folder: string, more: NodeJS.ProcessEnv): Promise<HttpServer> {
    const [token, logFile] = [randomBytes(16).toString('hex'), join(folder, 'server.log')];
    const args = [launcher, 'serve', '--http', '--port', '0', '--rate-limit', '1000000'];
    const log = openSync(logFile, 'w');
    const env = environmentIn(folder, { ...more, STEPCHART_TOKEN: token });
    const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', log] });
    closeSync(log);
    // It has no input whose end would stop it.
    const kill = (): void => void child.kill();
    process.once('exit', kill);
    child.once('exit', () => process.off('exit', kill));
    for await (const url of createInterface({ input: child.stdout as Readable }))
      return new HttpServer(child, url, token);
    throw new Error(`The HTTP server did not start: ${readFileSync(logFile, 'utf8')}`);
  }

  get pid(): number {
    return Number(this.child.pid);
  }

  /** Gives the JSON text of the answer, whether that came plain or as an event. */
  async request(method: string, params: object = {}): Promise<string> {
    const headers = {
      authorization: `Bearer ${this.token}`,
      accept: 'application/json, text/event-stream',
      'content-type': 'application/json',
      'mcp-protocol-version': '2025-06-18',
    };
    const sent = request(this.url, { method: 'POST', agent: this.#agent, headers });
    sent.end(JSON.stringify({ jsonrpc: '2.0', id: ++this.#requests, method, params }));
    const body = await text((await once(sent, 'response'))[0]);
    return /^data: (.+)$/m.exec(body)?.[1] ?? body;
  }

  async stop(): Promise<void> {
    this.#agent.destroy();
    this.child.kill();
    await once(this.child, 'exit');
  }
}
