import { bundleOf } from '../../../src/programs/Bundle.js';
import { loadBundle } from '../../../src/programs/loadBundle.js';
import { programOf } from '../../../src/programs/Program.js';
import { reply, send } from '../../../src/runs/answer.js';
import { systemClock } from '../../../src/runs/Clock.js';
import { Service } from '../../../src/runs/Service.js';
import { start } from '../../../src/runs/start.js';
import { touch } from '../../../src/runs/update.js';
import { caller } from '../../support/caller.js';
import { outsideEvents } from './arbitraries.js';
import { buildMachine } from './buildMachine.js';
import { KeptRun } from './KeptRun.js';
import { pictureOfState } from './pictureOfState.js';

const emptyMap = btoa(JSON.stringify({ version: 3, sources: [], names: [], mappings: '' }));

/** Written out by hand, since esbuild would take longer than the run. */
function programFor(chart) {
  const library = "{ ...require('xstate'), ...require('stepchart') }";
  const code = `module.exports = (${buildMachine})(${JSON.stringify(chart)}, ${library}, ${JSON.stringify(outsideEvents)});
// source map: base64,${emptyMap}`;
  return programOf('chart.ts', loadBundle(bundleOf(code)));
}

/**
 * A chart under Stepchart. Every call gets a new service, which knows the run only from the database. Each entry is also
 * worked out on actors that are kept from step to step, and must give the same bytes.
 */
export class StoredRun {
  #now = 0;
  #id;
  #shadow;
  /** Why the run failed, which helps to explain a difference. */
  failure;

  constructor(
    readonly project,
    readonly store,
  ) {}

  get #service() {
    return new Service({ project: this.project, store: this.store, clock: { ...systemClock, now: () => this.#now } });
  }

  get stepsOnKeptActors() {
    return this.#shadow?.reused ?? 0;
  }

  async start(chart) {
    const program = programFor(chart);
    this.#id = (await start(this.#service, program, {}, caller)).id;
    this.#shadow = new KeptRun(program.bundle.machine);
  }

  async play({ type, event, data, step, given, ms }) {
    if (type === 'wait') this.#now += ms;
    else if (type === 'event') await send(this.#service, this.#id, event, data, caller);
    else await reply(this.#service, this.#id, step, given, caller);
  }

  async picture() {
    const { snapshot, row } = await touch(this.#service, this.#id);
    const { state } = snapshot;
    await this.#shadow.follow(this.store, row, this.#now, state);
    this.failure = state.outcome?.message;
    return pictureOfState(state);
  }
}
