import type { Bench } from '../Bench.js';
import { Driver, startInProcess } from '../processes/Driver.js';
import { withPostgres } from '../processes/postgres.js';
import { type Findings, ratioRow } from '../report/Row.js';
import { inTurns, timed } from '../timing.js';

const [RUNS_AT_ONCE, STEPS_EACH] = [50, 10];

async function stepsPerSecond(driver: Driver): Promise<number> {
  const [ms, times] = await timed(() => driver.steps(STEPS_EACH));
  return (1000 * times.length) / ms;
}

async function round(bench: Bench, url: string) {
  const floor = await new Driver('drivers/postgresFloor.js', { url }, {}).begin();
  const ours = await startInProcess(bench.folder(), { STEPCHART_DATABASE_URL: url }).begin();
  const timeSteps = () => inTurns({ base: () => floor.steps(50), ours: () => ours.steps(50) }, 20);
  const timeRate = () => inTurns({ base: () => stepsPerSecond(floor), ours: () => stepsPerSecond(ours) }, 5);
  const step = await timeSteps();
  for (const driver of [floor, ours]) await driver.begin({ runs: RUNS_AT_ONCE });
  const [rate, warmRate] = [await timeRate(), await timeRate()];
  for (const driver of [floor, ours]) await driver.begin();
  const warmStep = await timeSteps();
  const settings = await floor.settings();
  await Promise.all([floor.stop(), ours.stop()]);
  return { step, warmStep, rate, warmRate, settings };
}

export function postgres(bench: Bench): Promise<Findings> {
  return withPostgres(async (newDatabase) => {
    const rounds = await bench.rounds(5, async () => round(bench, await newDatabase()));
    const of = (figure: 'step' | 'warmStep' | 'rate' | 'warmRate') => rounds.map((each) => each[figure]);
    const forStep = { base: 'a one-row transaction', atMost: 3 };
    const forRate = { base: 'those on 50 connections', unit: 'steps/s', atLeast: 1 / 3 } as const;
    return {
      rows: [
        ratioRow('A step on PostgreSQL, in process', of('step'), forStep),
        ratioRow('The same, in warm processes', of('warmStep'), forStep),
        ratioRow('50 runs at once', of('rate'), forRate),
        ratioRow('The same, in warm processes', of('warmRate'), forRate),
      ],
      remark: `${rounds[0]?.settings}.`,
    };
  });
}
