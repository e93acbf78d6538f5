import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { headersFor } from '../../http/support.js';

/** A run that waits for a dead process's lease must not keep the next from starting. */
const TURN_MS = 2500;
const WORKERS_TURN_MS = 1000;

/** The clients. Each call goes to the next server, and what was sent and what was acknowledged is written down. */
export class Agents {
  /** By the name in its params: the host that was asked, and the id if it answered. */
  starts = new Map();
  /** Each result that was sent, none of them twice: `{ id, text, result, fate }`. */
  results = [];
  /** By id. */
  summaries = new Map();
  #servers;
  #token;
  #signal;
  #calls = 0;

  constructor(servers, token, signal) {
    [this.#servers, this.#token, this.#signal] = [servers, token, signal];
  }

  /** Starts runs, `atOnce` at a time, for as long as `goesOn` says, and takes each to its end. */
  async work(atOnce, goesOn) {
    const runs = [];
    const lane = async () => {
      while (goesOn()) {
        const run = this.#drive(await this.#start());
        runs.push(run);
        await Promise.race([run, sleep(TURN_MS)]);
      }
    };
    await Promise.all(Array.from({ length: atOnce }, lane));
    await Promise.all(runs);
    // A start whose answer was lost may have made a run.
    const { instances } = await this.#insist('list', { filter: 'active' });
    await Promise.all(
      instances.map(async ({ instance_id }) => this.#drive(await this.#insist('current', { instance_id }))),
    );
  }

  async #start() {
    for (;;) {
      const [name, server] = [`run-${this.starts.size + 1}`, this.#nextServer(this.starts.size)];
      const start = { host: server.host };
      this.starts.set(name, start);
      const view = await this.#call(server, 'start', { program: 'relay', params: { name } });
      if (!view) continue;
      assert(view.instance_id, JSON.stringify(view));
      start.id = view.instance_id;
      return view;
    }
  }

  async #drive(first) {
    const { instance_id } = first;
    let view = first;
    while (view.state !== 'completed') {
      assert(['awaiting_result', 'running', 'waiting'].includes(view.state), JSON.stringify(view));
      const open = view.state === 'awaiting_result' ? [view.last_yield, ...(view.also_pending ?? [])] : [];
      // Side by side, so through both servers at once.
      await Promise.all(open.map((instruction) => this.#answer(instance_id, instruction)));
      // A call that waits fires the run's timers itself, which would leave the workers little to do.
      if (open.some(({ text }) => text === 'confirm')) await sleep(WORKERS_TURN_MS);
      view = await this.#insist('current', { instance_id, wait_seconds: 5 });
    }
    this.summaries.set(instance_id, view.last_yield.summary);
  }

  async #answer(id, { step_no, text }) {
    for (let reply = null; !reply; ) {
      const sent = { id, text, result: `result ${this.results.length + 1}` };
      this.results.push(sent);
      reply = await this.#call(this.#nextServer(), 'next', {
        instance_id: id,
        for_step_no: step_no,
        result: sent.result,
      });
      assert(!reply?.error || ['OutOfSync', 'TerminalError'].includes(reply.error), JSON.stringify(reply));
      sent.fate = !reply ? 'unknown' : reply.error ? 'refused' : 'acknowledged';
    }
  }

  async #insist(tool, args) {
    for (;;) {
      const reply = await this.#call(this.#nextServer(), tool, args);
      if (reply) return reply;
    }
  }

  /** As a load balancer would choose. Only one is ever down. */
  #nextServer(turn = this.#calls++) {
    const up = this.#servers.filter(({ isUp }) => isUp);
    return up[turn % up.length];
  }

  /** Gives undefined if the server or its database failed, so that the call may or may not have taken effect. */
  async #call(server, tool, args) {
    this.#signal.throwIfAborted();
    const params = { name: `sequencer_${tool}`, arguments: args };
    const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params });
    server.inFlight++;
    const answer = await fetch(server.url, { method: 'POST', headers: headersFor(this.#token), body })
      .then((response) => response.json())
      .catch(() => void server.cutOff++);
    server.inFlight--;
    assert(!answer || answer.result, JSON.stringify(answer));
    const reply = answer && JSON.parse(answer.result.content[0].text);
    if (reply && reply.error !== 'StorageError') return reply;
    await sleep(50);
    return undefined;
  }
}
