// The long version of fuzz.test.ts, which also looks for inputs whose time grows faster than their size.
import { parseArgs } from 'node:util';
import fc from 'fast-check';
import { Desk } from './Desk.js';
import { mutantsOf } from './inputs/mutants.js';
import { stretched, stretchesOf } from './inputs/stretches.js';
import { readers, tryOn } from './readers.js';

const option = (usual) => ({ type: 'string', default: usual });
const { values } = parseArgs({
  options: { runs: option('5000'), stretches: option('100'), seed: option('1'), only: option('') },
});
const [runs, stretches, seed] = [values.runs, values.stretches, values.seed].map(Number);
const desk = new Desk();
const SIZES = [1, 4, 16, 64, 256].map((kibibytes) => kibibytes * 1024);

/** Of the processor, so that a busy machine changes little. */
async function millisecondsOf(task) {
  const before = process.cpuUsage();
  await task();
  return process.cpuUsage(before).user / 1000;
}

/** Four times the text takes four times as long if the work is linear, and sixteen times if it is quadratic. */
async function checkGrowth(reader, stretch) {
  let earlier = 0;
  for (const size of SIZES) {
    const text = stretched(stretch, size);
    const ms = await millisecondsOf(() => tryOn(reader, text, desk));
    if (ms > 400 && ms > 9 * earlier) throw new Error(`Slow: ${Math.round(ms)} ms for ${size} characters`);
    const isHarmless = size >= 2 ** 14 && (ms < size / 4096 || (size >= 2 ** 16 && ms < 6 * earlier));
    if (isHarmless || ms > 1500) return;
    earlier = ms;
  }
}

/** The shortest input for each kind of failure. */
async function failuresOf(reader) {
  const failures = new Map();
  const note = (input) => (error) => {
    const place = error.stack.split('\n').find((line) => /^ +at .*file:/.test(line));
    const kind = error.message.startsWith('Slow') ? input : `${error.message.slice(0, 30)}${place}`;
    if (!(failures.get(kind)?.input.length <= input.length)) failures.set(kind, { input, error });
  };
  for (const text of fc.sample(mutantsOf(reader.samples), { seed, numRuns: Math.ceil(runs / (reader.cost ?? 1)) })) {
    await tryOn(reader, text, desk).catch(note(JSON.stringify(text)));
  }
  for (const stretch of fc.sample(stretchesOf(reader.samples), { seed, numRuns: stretches })) {
    const { before, piece, after } = stretch;
    await checkGrowth(reader, stretch).catch(note(JSON.stringify([before.slice(-40), piece, after.slice(0, 40)])));
  }
  return [...failures.values()];
}

for (const [name, reader] of Object.entries(readers).filter(([name]) => new RegExp(values.only).test(name))) {
  const failures = await failuresOf(reader);
  console.log(`${name}: ${failures.length} failures`);
  for (const { input, error } of failures) {
    const frames = error.stack.split('\n').filter((line) => /^ +at /.test(line));
    console.log(`  ${error.message.slice(0, 400)}\n${frames.slice(0, 3).join('\n')}\n    on ${input}`);
    process.exitCode = 1;
  }
}
desk.remove();
