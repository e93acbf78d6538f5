import { Catalog } from '../../src/programs/Catalog.js';
import { decide, reply, send } from '../../src/runs/answer.js';
import { systemClock } from '../../src/runs/Clock.js';
import { history } from '../../src/runs/journal/readJournal.js';
import { verify } from '../../src/runs/journal/verify.js';
import { cancel, close, resume } from '../../src/runs/lifecycle.js';
import { fork } from '../../src/runs/repair/fork.js';
import { migrate } from '../../src/runs/repair/migrate.js';
import { Service } from '../../src/runs/Service.js';
import { start } from '../../src/runs/start.js';
import { touch } from '../../src/runs/update.js';
import { errorReply } from '../../src/runs/view/errorReply.js';
import { viewOf } from '../../src/runs/view/view.js';
import { settle } from '../../src/runs/waiting/settle.js';
import { caller } from './caller.js';
import { createWorld, projectOf } from './world.js';

export const minutes = (count) => count * 60_000;

/**
 * Drives runs in this process, on a real database, with a clock that stands still until it is moved.
 * Every call gets a new service, so each test also shows that its run survives a restart between any two steps.
 */
export function createHarness(options = {}) {
  const world = createWorld(options);
  const project = projectOf(world);
  const catalog = new Catalog(project.programFolders);
  let now = Date.parse('2030-01-01T00:00:00Z');
  let programs = 0;
  const clock = { ...systemClock, now: () => now };

  async function withService(use) {
    const service = new Service({ project, catalog, clock });
    try {
      return await use(service);
    } catch (error) {
      return errorReply(error);
    } finally {
      await service.close();
    }
  }

  /** As on the wire: a view or an error. */
  async function viewAfter(action) {
    const view = await withService(async (service) => viewOf(service, await settle(service, await action(service))));
    return JSON.parse(JSON.stringify(view));
  }

  function handleOf(first, name) {
    const id = first.instance_id;
    const view = () => viewAfter((service) => touch(service, id));
    const stepOr = async (step) => step ?? (await view()).step_no;
    const answer = async (given, step) => {
      const number = await stepOr(step);
      return viewAfter((service) => reply(service, id, number, given, caller));
    };
    const decision = async (approved, { step, ...rest } = {}) => {
      const number = await stepOr(step);
      return viewAfter((service) => decide(service, id, number, { approved, by: 'tester', ...rest }, caller));
    };
    const entries = async (type) =>
      (await withService((service) => history(service, id))).filter((entry) => !type || entry.type === type);
    const snapshot = () => withService(async ({ ledger }) => (await ledger.load(id)).snapshot);
    return {
      id,
      /** The reply to the start. */
      first,
      view,
      entries,
      snapshot,
      context: async () => (await snapshot()).state.root.context,
      answer: (result = {}, step = undefined) => answer({ result }, step),
      giveUp: (error, step) => answer({ error }, step),
      approve: (options) => decision(true, options),
      reject: (options) => decision(false, options),
      send: (event, data) => viewAfter((service) => send(service, id, event, data, caller)),
      close: () => withService((service) => close(service, id, false, caller)),
      resume: () => viewAfter((service) => resume(service, id, caller)),
      cancel: () => viewAfter((service) => cancel(service, id, 'Cancelled.', caller)),
      verify: (head) => withService((service) => verify(service, id, head)),
      fork: async (step) => handleOf(await viewAfter((service) => fork(service, id, step, caller)), name),
      edit: (machine) => world.program(name, machine),
      migrate: (options = {}) => viewAfter((service) => migrate(service, id, options, caller)),
    };
  }

  return {
    ...world,
    withService,
    advance(ms) {
      now += ms;
    },
    /** Starts a program: one that exists, by its name, or a new one, from its source or a function. */
    async start(machine, params = {}) {
      const isName = /^[\w-]+$/.test(machine);
      const name = isName ? machine : `program${++programs}`;
      const find = () => (isName ? catalog.find(name) : catalog.open(world.program(name, machine)));
      return handleOf(await viewAfter(async (service) => start(service, await find(), params, caller)), name);
    },
  };
}
