import assert from 'node:assert/strict';
import { close, resume } from '../../../src/runs/lifecycle.js';
import { start } from '../../../src/runs/start.js';

const caller = { channel: 'cli', user: 'operator' };

/** Starts the runs, then closes them and restarts servers while the storm lasts. It leaves no run closed. */
export async function actAsOperator(world) {
  const { random, scheduler, storm, witness, anyServer, count } = world;
  const wanted = random.pick([1, 1, 1, 2]);
  let starts = 0;

  async function insist(call) {
    for (let answer = await call(); answer.ok === false; answer = await call()) {
      assert(['StorageError', 'Disconnected'].includes(answer.error), `The operator was told: ${answer.message}`);
      await scheduler.sleep(300);
    }
  }

  function startRun() {
    // A start whose answer was lost may have made a run, so each try has a name of its own.
    const [program, name] = [random.pick(['release', 'survey', 'errand']), `start-${++starts}`];
    return anyServer().move(async (service) => start(service, await service.catalog.find(program), { name }, caller));
  }

  while (witness.ids.length < wanted) {
    await insist(startRun);
    await scheduler.sleep(random.between(0, 500));
  }
  while (!storm.isOver && !world.haveAllEnded()) {
    await scheduler.sleep(random.between(100, 1500));
    if (storm.strikes('restart', 0.25)) {
      count('orderly restart');
      anyServer().stop().catch(scheduler.fail);
    }
    if (storm.strikes('close', 0.3)) {
      const id = random.pick(witness.ids);
      await insist(() => anyServer().call((service) => close(service, id, false, caller)));
      await scheduler.sleep(random.pick([0, 50, 400, 2000]));
      await insist(() => anyServer().move((service) => resume(service, id, caller)));
    }
  }
}
