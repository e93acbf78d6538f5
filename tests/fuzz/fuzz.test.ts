import fc from 'fast-check';
import { afterAll, it } from 'vitest';
import { Desk } from './Desk.js';
import { mutantsOf } from './inputs/mutants.js';
import { readers, tryOn } from './readers.js';

// `npm run fuzz` tries many more, and lists every kind of failure.
const runs = Number(process.env.FUZZ_RUNS ?? 120);
const seed = Number(process.env.FUZZ_SEED ?? 1);
const desk = new Desk();
afterAll(() => desk.remove());

it.each(Object.entries(readers))(
  '%s takes its samples, and takes or clearly refuses any other text',
  async (_, reader) => {
    for (const text of reader.samples) await reader.read(text, desk);

    const holds = fc.asyncProperty(mutantsOf(reader.samples), async (text) => void (await tryOn(reader, text, desk)));
    await fc.assert(holds, { seed, numRuns: Math.ceil(runs / (reader.cost ?? 1)) });
  },
);
