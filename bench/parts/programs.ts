import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SETTLED_MS } from '../../src/programs/Sources.js';
import type { ProgramListing } from '../../src/steps/Host.js';
import type { Bench } from '../Bench.js';
import { call, type Server, startServer } from '../processes/server.js';
import { type Findings, ratioRow } from '../report/Row.js';
import { inTurns } from '../timing.js';

const COUNT = 200;

/** Leaves the benchmark's own programs out. */
export const ONLY_BUNDLED = { AGENT_SEQUENCER_PROGRAMS_DIR: '' };

const HELPER = `import { instruction } from 'stepchart';
export const ask = instruction({ schema: { type: 'object', properties: { summary: { type: 'string' } } } });
`;

function sourceOf(name: string): string {
  return `import { setup } from 'xstate';
import { ask } from './_ask.js';
export default setup({ actors: { ask } }).createMachine({
  id: '${name}',
  description: 'Draft and review the text of ${name}.',
  meta: { params: { type: 'object', properties: { topic: { type: 'string' } }, required: ['topic'] } },
  initial: 'drafting',
  states: {
    drafting: { invoke: { src: 'ask', input: { text: 'Draft it.' }, onDone: 'reviewing' } },
    reviewing: { invoke: { src: 'ask', input: { text: 'Review it.' }, onDone: 'done' } },
    done: { type: 'final' },
  },
});
`;
}

export function writePrograms(folder: string): void {
  const programsFolder = join(folder, '.claude', 'sequencer', 'programs');
  mkdirSync(programsFolder, { recursive: true });
  writeFileSync(join(programsFolder, '_ask.ts'), HELPER);
  for (let index = 0; index < COUNT; index++)
    writeFileSync(join(programsFolder, `task-${index}.ts`), sourceOf(`task-${index}`));
}

export async function timeListing(server: Server, atLeast = COUNT): Promise<number> {
  const { ms, reply } = await call<ProgramListing>(server, 'list_programs');
  if (reply.problems.length > 0 || reply.programs.length < atLeast)
    throw new Error(`Only ${reply.programs.length} programs are listed. ${JSON.stringify(reply.problems[0])}`);
  return ms;
}

export async function programs(bench: Bench): Promise<Findings> {
  const rounds = await bench.rounds(3, async () => {
    const [many, bundled] = [bench.folder(), bench.folder()];
    writePrograms(many);
    const [large, small] = [
      await startServer(many, { env: ONLY_BUNDLED }),
      await startServer(bundled, { env: ONLY_BUNDLED }),
    ];
    const sides = { ours: () => timeListing(large), base: () => timeListing(small, 1) };
    const first = await inTurns(sides, 1);
    await sleep(SETTLED_MS);
    const warm = await inTurns(sides, 100);
    await Promise.all([large.stop(), small.stop()]);
    return { first, warm };
  });
  const of = (figure: 'first' | 'warm') => rounds.map((round) => round[figure]);
  const base = 'the bundled ones alone';
  return {
    rows: [
      ratioRow('`sequencer_list_programs`, with 200 unchanged programs', of('warm'), { base, atMost: 2 }),
      ratioRow('The first listing of a new server', of('first'), { base }),
    ],
  };
}
