import { setTimeout as sleep } from 'node:timers/promises';
import { ONLY_BUNDLED, timeListing, writePrograms } from '../parts/programs.js';
import { timeToTools } from '../parts/start.js';
import { startHello, timeNaming } from '../processes/command.js';
import { startInProcess } from '../processes/Driver.js';
import { HttpServer } from '../processes/HttpServer.js';
import { withPostgres } from '../processes/postgres.js';
import { startRun, startServer } from '../processes/server.js';
import { repeat } from '../timing.js';

/** Does something under the profiler, which `profiled` turns on for one process. Gives how many times it did it. */
export type Subject = (folder: string, profiled: (from: 'start' | 'signal') => NodeJS.ProcessEnv) => Promise<number>;

const [STEPS, STARTS] = [1000, 5];

/** Profiles a process that is ready, until it ends. */
async function sample(
  running: { readonly pid: number; stop(): Promise<void> },
  work: () => Promise<readonly unknown[]>,
): Promise<number> {
  process.kill(running.pid, 'SIGUSR2');
  await sleep(300);
  const { length } = await work();
  await running.stop();
  return length;
}

function overStdio(keep: boolean): Subject {
  return async (folder, profiled) => {
    const server = await startServer(folder, { env: profiled('signal') });
    const { step } = await startRun(server, 'notes', { keep });
    return sample(server, () => repeat(step, STEPS));
  };
}

async function inProcess(folder: string, env: NodeJS.ProcessEnv): Promise<number> {
  const driver = await startInProcess(folder, env).begin();
  return sample(driver, () => driver.steps(STEPS));
}

export const subjects: Readonly<Record<string, Subject>> = {
  'in-process': (folder, profiled) => inProcess(folder, profiled('signal')),
  stdio: overStdio(false),
  growing: overStdio(true),
  postgres: (folder, profiled) =>
    withPostgres(async (newDatabase) =>
      inProcess(folder, { ...profiled('signal'), STEPCHART_DATABASE_URL: await newDatabase() }),
    ),
  http: (folder, profiled) =>
    withPostgres(async (newDatabase) => {
      const server = await HttpServer.start(folder, {
        ...profiled('signal'),
        STEPCHART_DATABASE_URL: await newDatabase(),
      });
      const { step } = await startRun(server);
      return sample(server, () => repeat(step, STEPS));
    }),
  start: async (folder, profiled) => (await repeat(() => timeToTools(folder, profiled('start')), STARTS)).length,
  async show(folder, profiled) {
    const id = startHello(folder);
    return (await repeat(() => timeNaming(id, folder, ['show', id], { env: profiled('start') }), STARTS)).length;
  },
  async programs(folder, profiled) {
    writePrograms(folder);
    const server = await startServer(folder, { env: { ...ONLY_BUNDLED, ...profiled('signal') } });
    await timeListing(server);
    return sample(server, () => repeat(() => timeListing(server), 200));
  },
};
