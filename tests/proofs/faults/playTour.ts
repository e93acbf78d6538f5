import { sleep } from '../../../src/runs/Clock.js';
import { checkStored } from '../cluster/checkStored.js';
import { isWrite } from '../cluster/faultyStore.js';
import { Scheduler } from '../cluster/Scheduler.js';
import { Server } from '../cluster/Server.js';
import { Witness } from '../cluster/Witness.js';
import { driveCarefully } from './driveCarefully.js';

const deploy = [process.execPath, '-v'];
/** Long enough for its lease to be renewed. */
const DEPLOY_MS = 2100;
const GIVE_UP_MS = 60_000;

/** Drives the tour to its end. With `fault` and `when`, the store call with the number `at` goes wrong. */
export async function playTour(site, performer, { at, fault, when } = {}) {
  await site.clear();
  const scheduler = new Scheduler();
  const witness = new Witness(scheduler);
  const seen = { calls: [], jobs: [], wasDeployCutOff: false };
  const servers = [];

  function planFor(method, args) {
    const number = seen.calls.push({ method, writes: isWrite(method, args) }) - 1;
    return number === at ? { fault, when } : undefined;
  }

  async function perform(job, signal) {
    const name = job.sources?.[0] ?? (job.argv[1] === deploy[1] ? 'deploy' : 'test');
    seen.jobs.push(name);
    const outcome = await scheduler.holdFor(performer.perform(job, signal));
    await sleep(scheduler, name === 'deploy' ? DEPLOY_MS : 10, signal);
    return outcome;
  }

  function onExit() {
    const isDeploying = witness.ids.some((id) => witness.latest(id).state.root.states.includes('deploying'));
    scheduler.holdFor(site.effectRows()).then((rows) => {
      seen.wasDeployCutOff = isDeploying && rows.some(({ attempts }) => attempts > 0);
    });
    scheduler.after(0, startServer);
  }

  function startServer() {
    servers.push(new Server(`server ${servers.length + 1}`, { site, scheduler, witness, planFor, perform, onExit }));
  }

  const view = await scheduler.run(async () => {
    scheduler.after(GIVE_UP_MS, () => scheduler.fail(new Error('The run does not end.')));
    startServer();
    return driveCarefully({ scheduler, server: () => servers.at(-1) }, 'tour', { deploy });
  });
  const stored = await checkStored(site, witness);
  return {
    ...seen,
    hasStruck: scheduler.trace.some((words) => words.includes(fault)),
    notes: view.last_yield?.summary?.notes ?? view,
    journals: stored.map(({ entries }) =>
      entries.map(({ type, step_no, state_after }) => [type, step_no, state_after]),
    ),
  };
}
