// The loop that times steps inside a process. Stepchart, the peer and the PostgreSQL floor all run in this same one.
import { createInterface } from 'node:readline';
import { setImmediate as nextTurn } from 'node:timers/promises';

/** @typedef {(step: number, result: { note: string }) => Promise<unknown>} TakeResult */

/**
 * Answers each line of standard input with a line, and ends the process when the input ends.
 * @param {{ begin(keep: boolean): Promise<TakeResult>, settings?(): string | Promise<string> }} side
 */
export async function serveSteps({ begin, settings }) {
  /** @type {(() => Promise<number>)[]} */
  let steppers = [];

  /** @param {boolean} keep @param {number} noteBytes */
  async function stepperOf(keep, noteBytes) {
    const take = await begin(keep);
    let step = 0;
    return async () => {
      const result = { note: `${++step}`.padEnd(noteBytes, '.') };
      const began = performance.now();
      await take(step, result);
      // What a side puts off until after its answer is part of its cost.
      await nextTurn();
      return performance.now() - began;
    };
  }

  for await (const line of createInterface({ input: process.stdin })) {
    const { method, params } = JSON.parse(line);
    let result = null;
    if (method === 'settings') result = await settings?.();
    else if (method === 'begin') {
      steppers = [];
      while (steppers.length < params.runs) steppers.push(await stepperOf(params.keep, params.noteBytes));
    } else {
      const times = steppers.map(async (step) => {
        const ofRun = [];
        while (ofRun.length < params.count) ofRun.push(await step());
        return ofRun;
      });
      result = (await Promise.all(times)).flat();
    }
    process.stdout.write(`${JSON.stringify({ result })}\n`);
  }
  process.exit();
}
