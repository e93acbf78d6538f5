import type { Bench } from '../Bench.js';
import { call, startRun, startServer, stepperFrom } from '../processes/server.js';
import { type Findings, figureRow, ratioRow } from '../report/Row.js';
import { inTurns, repeat } from '../timing.js';

/** A new server, which has opened its database and has seen no run or program, resumes a run and takes its next result. */
async function timeColdResume(folder: string, instance_id: string): Promise<number> {
  const server = await startServer(folder);
  await call(server, 'list');
  const resumed = await call(server, 'resume', { instance_id });
  const stepMs = await stepperFrom(server, resumed.reply)();
  await server.stop();
  return resumed.ms + stepMs;
}

export async function longRun(bench: Bench): Promise<Findings> {
  const folder = bench.folder();
  const server = await startServer(folder);
  const runAt = async (steps: number): ReturnType<typeof startRun> => {
    const run = await startRun(server);
    await repeat(run.step, steps);
    return run;
  };
  const long = await runAt(10_000);
  const residentBytes = server.residentBytes();
  const steps = await bench.rounds(5, async () => inTurns({ ours: long.step, base: (await runAt(50)).step }, 10, 10));
  const short = await runAt(100);
  await server.stop();
  const resumes = await bench.rounds(5, () =>
    inTurns({ ours: () => timeColdResume(folder, long.id), base: () => timeColdResume(folder, short.id) }, 3),
  );
  return {
    rows: [
      ratioRow('Step 10,000 of a run', steps, { base: 'step 100', atMost: 1.2 }),
      ratioRow('A cold resume there, in a new process', resumes, { base: 'at step 100', atMost: 1.2 }),
      figureRow('Resident memory after 10,000 steps of one run', [residentBytes], 'bytes', { atMost: 150e6 }),
    ],
  };
}
