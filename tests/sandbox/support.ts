import { join } from 'node:path';
import { vi } from 'vitest';
import { createHarness } from '../support/harness.js';

/** The source of a program that imports nothing but what the sandbox has. See `sourceOf`. */
export function pure(machine, before = '') {
  return `import * as stepchart from 'stepchart';
import * as xstate from 'xstate';
${before}
export default (${machine})({ ...xstate, ...stepchart });
`;
}

/** A program whose one transition, on any result, runs `code`. The result is `it`. */
export function onResult(code, before = '') {
  return pure(
    `({ setup, instruction }) => setup({ actors: { ask: instruction() } }).createMachine({
      initial: 'asking',
      states: {
        asking: { invoke: { src: 'ask', input: { text: 'Go?' }, onDone: { target: 'done', actions: ({ event: { output: it } }) => { ${code} } } } },
        done: { type: 'final' },
      },
    })`,
    before,
  );
}

export function switchSandbox(isOn) {
  vi.stubEnv('STEPCHART_SANDBOX', isOn ? '1' : '');
}

export function writeUserSettings(world, settings) {
  const text = typeof settings === 'string' ? settings : JSON.stringify(settings);
  return world.write(join(world.home, '.claude', 'sequencer', 'config.json'), text);
}

export function createSandbox() {
  switchSandbox(true);
  return createHarness();
}

/** A command that leaves a file in the project. */
export const touching = (name) => [process.execPath, '-e', `require('fs').writeFileSync('${name}', '')`];
