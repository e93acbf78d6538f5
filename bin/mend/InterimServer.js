import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { fixedResult, isHandshake, METHOD_NOT_FOUND, parse, replayOf, send } from '../handshake.js';
import { root } from '../health.js';
import { workUnderWay } from './lock.js';
import { mend } from './mend.js';
import { onLines } from './onLines.js';

/** @typedef {import('../handshake.js').Message} Message */

/** The first call soon says what is going on. Later ones wait longer, so that an agent does not spin. */
const FIRST_WAIT_MS = 3000;
const LATER_WAIT_MS = 20_000;

/** @type {Record<string, object>} */
const emptyLists = {
  'prompts/list': { prompts: [] },
  'resources/list': { resources: [] },
  'resources/templates/list': { resourceTemplates: [] },
};

/** Speaks MCP while the install is mended, then starts the real server and relays the same session to it. */
export class InterimServer {
  /** What the real server must be told of the session so far. @type {Message[]} */
  #handshake = [];
  /** Calls that wait for the real server, each with the timer that gives up. @type {Map<Message, NodeJS.Timeout>} */
  #held = new Map();
  /** @type {import('node:stream').Writable | undefined} */
  #server;
  /** Why the set-up failed, until a call has been told. @type {string | undefined} */
  #failure;
  #isMending = false;
  #hasInputEnded = false;
  #waitMs = FIRST_WAIT_MS;

  serve() {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(0));
    process.stdout.on('error', () => process.exit(0));
    process.stderr.on('error', () => {});
    onLines(process.stdin, (line) => (this.#server ? this.#server.write(`${line}\n`) : this.#receive(line.trim())));
    process.stdin.on('end', () => {
      this.#hasInputEnded = true;
      this.#leaveIfDone();
    });
    void this.#mend();
  }

  async #mend() {
    this.#isMending = true;
    this.#failure = await mend();
    this.#isMending = false;
    if (this.#failure === undefined) this.#handOver();
    else for (const call of this.#held.keys()) this.#turnAway(call);
  }

  /** @param {string} line */
  #receive(line) {
    if (line === '') return;
    const message = parse(line);
    if (!message)
      return send({ id: null, error: { code: -32700, message: 'Each line must be one JSON-RPC 2.0 message.' } });
    const { id, method = '', params } = message;
    if (isHandshake(message)) this.#handshake.push(message);
    if (method === 'notifications/cancelled')
      for (const call of this.#held.keys()) if (call.id === params?.requestId) this.#drop(call);
    if (id === undefined || !method) return;
    const result = Object.hasOwn(emptyLists, method) ? emptyLists[method] : fixedResult(message);
    if (result) send({ id, result });
    else if (['tools/call', 'prompts/get', 'resources/read'].includes(method)) this.#hold(message);
    else send({ id, error: METHOD_NOT_FOUND });
  }

  /** @param {Message} call */
  #hold(call) {
    if (this.#failure !== undefined) return this.#turnAway(call);
    // A failure has been told, and its cause may be gone by now.
    if (!this.#isMending) void this.#mend();
    this.#held.set(
      call,
      setTimeout(() => this.#turnAway(call), this.#waitMs),
    );
  }

  /** @param {Message} call */
  #turnAway(call) {
    const message = this.#failure
      ? `${this.#failure}\nTell the user. Once that is fixed, the next call tries again.`
      : `Stepchart is setting itself up, once, after its install: it is ${workUnderWay() ?? 'starting'}. ` +
        'That can take a few minutes. Nothing was done. Tell the user, and send the same call again: it waits for the set-up.';
    const text = JSON.stringify({ ok: false, error: 'NotReady', message });
    const answer =
      call.method === 'tools/call'
        ? { result: { content: [{ type: 'text', text }], isError: true } }
        : { error: { code: -32603, message } };
    send({ id: call.id, ...answer });
    this.#waitMs = LATER_WAIT_MS;
    this.#drop(call);
    if (this.#held.size === 0) this.#failure = undefined;
    this.#leaveIfDone();
  }

  /** @param {Message} call */
  #drop(call) {
    clearTimeout(this.#held.get(call));
    this.#held.delete(call);
  }

  /** The real server ends when its input does, so also when this process is ended. */
  #handOver() {
    const args = [join(root, 'dist', 'cli.js'), ...process.argv.slice(2)];
    const server = spawn(process.execPath, args, { stdio: ['pipe', 'pipe', 'inherit'], windowsHide: true });
    server.on('close', (code) => process.stdout.write('', () => process.exit(code ?? 1)));
    this.#server = server.stdin.on('error', () => {});
    server.stdin.write(replayOf(this.#handshake));
    if (this.#handshake.length > 0)
      for (const list of ['prompts', 'resources']) send({ method: `notifications/${list}/list_changed` });
    server.stdout.pipe(process.stdout, { end: false });
    for (const message of this.#held.keys()) {
      this.#drop(message);
      server.stdin.write(`${JSON.stringify(message)}\n`);
    }
    this.#leaveIfDone();
  }

  #leaveIfDone() {
    if (!this.#hasInputEnded) return;
    if (this.#server) this.#server.end();
    else if (this.#held.size === 0) process.stdout.write('', () => process.exit(0));
  }
}
