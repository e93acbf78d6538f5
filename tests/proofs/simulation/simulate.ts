import assert from 'node:assert/strict';
import { checkStored } from '../cluster/checkStored.js';
import { Scheduler } from '../cluster/Scheduler.js';
import { Server } from '../cluster/Server.js';
import { Witness } from '../cluster/Witness.js';
import { actAsOperator } from './actAsOperator.js';
import { actAsUser } from './actAsUser.js';
import { Random } from './Random.js';
import { Storm } from './Storm.js';
import { scriptedEffects } from './scriptedEffects.js';
import { Tokens } from './Tokens.js';

/** Faults stop within the first half minute of scripted time. By this time, every run must have ended. */
const PROGRESS_MS = 300_000;

/** Plays one seed, adding what happened to `counts`. Gives its trace, and the error if a promise was broken. */
export async function simulate(site, seed, counts = {}) {
  await site.clear();
  const world = worldOf(site, seed, counts);
  const { scheduler, witness, tokens, storm, count } = world;
  try {
    await scheduler.run(() => play(world));
    const stored = await checkStored(site, witness);
    tokens.check(stored);
    for (const { event } of stored.flatMap(({ entries }) => entries)) {
      if (!event.error?.message?.includes('was cut off')) continue;
      count('command interrupted');
      assert(storm.hasDisturbed, 'A command ended as interrupted, though nothing had cut it off.');
    }
    if (!storm.hasDisturbed) count('seed without a fault');
    return { trace: scheduler.trace };
  } catch (error) {
    return { trace: scheduler.trace, error };
  }
}

function worldOf(site, seed, counts) {
  const [random, scheduler, servers] = [new Random(seed), new Scheduler(), []];
  const count = (what) => {
    counts[what] = (counts[what] ?? 0) + 1;
  };
  const witness = new Witness(scheduler, count);
  const world = { site, random, scheduler, servers, witness, count, tokens: new Tokens() };
  world.anyServer = () => random.pick(servers);
  world.haveAllEnded = () => witness.ids.every((id) => witness.latest(id).state.outcome);
  world.storm = new Storm(world);
  return world;
}

async function play(world) {
  const { random, scheduler, witness } = world;
  startServers(world, random.between(2, 3));
  for (const name of ['Ada', 'Bo', 'Cy'].slice(0, random.between(2, 3))) actAsUser(world, name).catch(scheduler.fail);
  scheduler.after(PROGRESS_MS, () => {
    const states = witness.ids.map((id) => `${witness.nameOf(id)} in ${witness.latest(id).state.root.states}`);
    scheduler.fail(new Error(`The faults stopped long ago, and not every run has ended: ${states.join('; ')}.`));
  });
  await actAsOperator(world);
  while (!world.haveAllEnded()) await scheduler.sleep(250);

  for (const server of world.servers) {
    for (const id of witness.ids) {
      await server.call(async ({ ledger }) => witness.sawCached(server.name, await ledger.load(id)));
    }
  }
}

function startServers(world, number) {
  const { site, scheduler, witness, random, servers, storm } = world;
  const perform = scriptedEffects(world);
  let started = 0;
  function startAt(place) {
    const onExit = () => scheduler.after(random.pick([0, 100, 2000]), () => startAt(place));
    const surroundings = { site, scheduler, witness, planFor: storm.planFor, perform, onExit };
    servers[place] = new Server(`server ${++started}`, surroundings);
  }
  for (let place = 0; place < number; place++) startAt(place);
}
