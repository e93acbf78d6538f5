import { StoreFailure } from '../../../persistence/Store.js';
import { Service } from '../../../src/runs/Service.js';
import { errorReply } from '../../../src/runs/view/errorReply.js';
import { viewOf } from '../../../src/runs/view/view.js';
import { isRunning, settle } from '../../../src/runs/waiting/settle.js';
import { watch } from '../../../src/runs/waiting/watch.js';
import { StepchartError } from '../../../src/values/StepchartError.js';
import { faultyStore, INJECTED } from './faultyStore.js';

/** Shorter than a real server's, so that calls also end while their effects still run. */
const PATIENCE_MS = 150;
const DISCONNECTED = { ok: false, error: 'Disconnected' };

/** A server process, as a real service with its watch loop. Once it has crashed, nothing that it does has any effect. */
export class Server {
  isAlive = true;
  #scheduler;
  #onExit;
  #stopping = new AbortController();
  #watching;
  #openCalls = new Set();

  constructor(name, { site, scheduler, witness, planFor, perform, onExit }) {
    this.name = name;
    this.#scheduler = scheduler;
    this.#onExit = onExit;
    this.service = new Service({
      project: site.project,
      catalog: site.catalog,
      store: faultyStore(this, { site, scheduler, witness, planFor }),
      clock: { now: scheduler.now, after: (ms, callback) => scheduler.after(ms, () => this.isAlive && callback()) },
      performer: {
        perform: (job, signal) => (this.isAlive ? perform(job, signal) : new Promise(() => {})),
        close: async () => {},
      },
      log: (message) => message.includes(INJECTED) || scheduler.fail(new Error(`${name} logged: ${message}`)),
    });
    this.service.ledger.on('commit', (run) => witness.sawCached(name, run));
    this.#watching = watch(this.service, this.#stopping.signal).catch(scheduler.fail);
  }

  /** What a client gets: the result of `action`, an error as on the wire, or `Disconnected`. */
  call(action) {
    if (!this.isAlive) return Promise.resolve(DISCONNECTED);
    return new Promise((answer) => {
      this.#openCalls.add(answer);
      action(this.service)
        .then(answer, (error) => {
          if (!(error instanceof StepchartError || error instanceof StoreFailure)) throw error;
          answer(errorReply(error));
        })
        .then(() => this.#openCalls.delete(answer), this.#scheduler.fail);
    });
  }

  /** A call that moves a run, and answers with its view as the tools do. */
  move(action) {
    return this.call(async (service) => {
      const touched = await action(service);
      const until = this.#scheduler.elapsed + PATIENCE_MS;
      const isBusy = (run) => this.#scheduler.elapsed < until && isRunning(service, run);
      return viewOf(service, await settle(service, touched, { isBusy }));
    });
  }

  async stop() {
    this.#stopping.abort();
    await this.#watching;
    await this.service.close();
    this.crash();
  }

  crash() {
    if (!this.isAlive) return;
    this.isAlive = false;
    this.#scheduler.note(this.name, 'is gone');
    for (const answer of this.#openCalls) answer(DISCONNECTED);
    this.#onExit();
  }
}
