import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { Service } from '../../src/runs/Service.js';
import { startPostgres } from '../support/postgresServer.js';
import { createWorld, projectOf } from '../support/world.js';
import { Agents } from './cluster/Agents.js';
import { checkRuns } from './cluster/checkRuns.js';
import { Member } from './cluster/Member.js';
import { relay } from './cluster/relay.js';

/** At least: runs go on being started until every fault has struck. `npm run test:cluster` asks for 500. */
const RUNS = Number(process.env.STEPCHART_TEST_RUNS ?? 4);
const isLarge = RUNS >= 100;
const [AT_ONCE, ROUNDS] = isLarge ? [10, 3] : [2, 1];

const title = `finishes ${RUNS} runs on two servers and two workers, while each is killed and the database crashes`;
it(title, { timeout: 300_000 + RUNS * 3000 }, async () => {
  const postgres = await startPostgres({ durable: isLarge });
  onTestFinished(() => postgres.close());
  const world = createWorld({ databaseUrl: await postgres.createDatabase({ empty: true }) });
  world.program('relay', relay);
  world.write('trap', '');
  const [token, over] = [randomUUID(), new AbortController()];
  const members = ['north', 'south'].flatMap((host) =>
    ['server', 'worker'].map((role) => new Member(world, role, host, token)),
  );
  world.onCleanup(() => over.abort());
  await Promise.all(members.map((member) => member.start()));
  const servers = members.filter(({ role }) => role === 'server');
  const agents = new Agents(servers, token, over.signal);

  async function until(isSo) {
    while (!isSo()) await sleep(5, undefined, { signal: over.signal });
  }

  /** It dies in the middle of an effect and, if it is a server, of a call. */
  async function killAtWork(member) {
    const { pid, cutOff } = member;
    world.write('trap', `${pid}`);
    await until(() => world.read('caught') === `${pid}` && (member.role === 'worker' || member.inFlight > 0));
    await member.kill();
    await until(() => member.inFlight === 0);
    await member.start();
    return member.cutOff - cutOff;
  }

  async function crashDatabase() {
    await until(() => servers.some(({ inFlight }) => inFlight > 0));
    await postgres.restart({ crash: true });
    expect(postgres.log()).toContain('automatic recovery in progress');
    return 0;
  }

  const faults = Array.from({ length: ROUNDS }, () => members.map((member) => () => killAtWork(member))).flat();
  faults.splice(faults.length / 2, 0, crashDatabase);
  let [struck, callsCutOff] = [0, 0];
  async function strike() {
    for (const fault of faults) {
      await until(() => agents.starts.size >= (RUNS * (struck + 1)) / (faults.length + 1));
      callsCutOff += await fault();
      struck++;
    }
  }
  const started = () => [...agents.starts.values()].filter(({ id }) => id).length;
  await Promise.all([strike(), agents.work(AT_ONCE, () => struck < faults.length || started() < RUNS)]);

  expect(members.filter(({ isAlive }) => !isAlive)).toEqual([]);
  const service = new Service({ project: projectOf(world) });
  world.onCleanup(() => service.close());
  const met = await checkRuns(service, agents, world.read('done'));
  if (isLarge) console.log({ ...met, callsCutOff });
  expect(met.runs).toBeGreaterThanOrEqual(RUNS);
  expect(met.repeatedEffects).toBeGreaterThanOrEqual(ROUNDS * members.length);
  expect(callsCutOff).toBeGreaterThan(0);
});
