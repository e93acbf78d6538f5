import type { Bench } from '../Bench.js';
import { timeBareNode, timeNaming } from '../processes/command.js';
import { startRun, startServer } from '../processes/server.js';
import { type Findings, ratioRow } from '../report/Row.js';
import { inTurns } from '../timing.js';

/** Whole hook processes at their dearest: each reads an open run, and must name it. */
export async function hooks(bench: Bench): Promise<Findings> {
  const folder = bench.folder();
  const env = { CLAUDE_CODE_SESSION_ID: 'bench' };
  const input = JSON.stringify({ session_id: 'bench', source: 'compact' });
  const server = await startServer(folder, { env });
  const { id, step } = await startRun(server);
  const sides = {
    base: () => timeBareNode(folder),
    stop: async () => {
      // The hook lets an agent go that makes no progress.
      await step();
      return timeNaming(id, folder, ['hook', 'stop'], { env, input });
    },
    sessionStart: () => timeNaming(id, folder, ['hook', 'session-start'], { env, input }),
  };
  const rounds = await bench.rounds(5, () => inTurns(sides, 5));
  await server.stop();
  const of = (side: keyof typeof sides) => rounds.map((round) => ({ ours: round[side], base: round.base }));
  return {
    rows: [
      ratioRow('`hook stop`, holding a run', of('stop'), { base: 'a bare Node', atMost: 2 }),
      ratioRow('`hook session-start`, with an open run', of('sessionStart'), { base: 'a bare Node', atMost: 2 }),
    ],
  };
}
