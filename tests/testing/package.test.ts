import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { createWorld } from '../support/world.js';

/** Runs Node in a project that has the built package, and the README's program. */
function runInProject(files, ...args) {
  const world = createWorld();
  world.write(join(world.programs, 'fix-bug.ts'), readFileSync('docs/examples/fix-bug.ts', 'utf8'));
  mkdirSync(join(world.folder, 'node_modules'));
  symlinkSync(resolve('.'), join(world.folder, 'node_modules', 'stepchart'));
  symlinkSync(resolve('node_modules/xstate'), join(world.folder, 'node_modules', 'xstate'));
  for (const [name, text] of Object.entries(files)) world.write(join(world.folder, name), text);
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: world.folder,
    env: world.env,
    encoding: 'utf8',
  });
  return { status, output: stdout + stderr };
}

const [, example] = /^```js\n(.*?)^```/ms.exec(readFileSync('docs/testing.md', 'utf8'));

it.each(['production', 'development'])("passes the manual's test under node --test, on XState's %s build", (build) => {
  const args = [`--conditions=${build}`, '--test', '--test-reporter=tap', 'fix-bug.test.mjs'];

  expect(runInProject({ 'fix-bug.test.mjs': example }, ...args)).toEqual({
    status: 0,
    output: expect.stringContaining('# pass 2'),
  });
});

it('runs an imported machine on the development build without a warning, and loads no SQLite', () => {
  const script = `import { createRequire } from 'node:module';
    import { fanOut, instruction } from 'stepchart';
    import { explore, start } from 'stepchart/testing';
    import { setup } from 'xstate';
    const machine = setup({ actors: { all: fanOut({ each: instruction() }) } }).createMachine({
      initial: 'asking',
      states: {
        asking: { invoke: { src: 'all', input: { items: [{ text: '?' }] }, onDone: 'done' }, after: { 5: 'done' } },
        done: { type: 'final' },
      },
    });
    const run = await start(machine);
    const modules = Object.keys(createRequire(import.meta.url).cache).join();
    console.log((await run.answer(1)).state, Object.values(await explore(machine)).flat().length);
    console.log(modules.includes('xstate.development'), modules.includes('sqlite'));`;

  expect(runInProject({ 'main.mjs': script }, '--conditions=development', 'main.mjs')).toEqual({
    status: 0,
    output: 'completed 0\ntrue false\n',
  });
});

it("types params from a machine's input", () => {
  const source = `import { explore, start, stillRunning, type View } from 'stepchart/testing';
    import fixBug from './fix-bug.mjs';
    const run = await start(fixBug, {
      params: { bug: 'x' },
      commands: { test: ({ check }) => (check ? { exitCode: 1 } : stillRunning) },
      effects: { list: ['a'], double: (input: number) => input * 2, echo: (input) => input },
    });
    export const view: View = await run.answer({});
    await explore('hello', { params: { names: ['Ada'] }, seed: 2 });
    // @ts-expect-error
    await start(fixBug, { params: { bug: 1 } });
    // @ts-expect-error
    await start(fixBug, { params: { bugs: 'x' } });`;
  const files = { 'main.mts': source, 'fix-bug.mts': readFileSync('docs/examples/fix-bug.ts', 'utf8') };
  const options = [
    '--strict',
    '--noEmit',
    '--module',
    'nodenext',
    '--typeRoots',
    resolve('node_modules/@types'),
    '--types',
    'node',
  ];

  expect(runInProject(files, resolve('node_modules/typescript/bin/tsc'), ...options, 'main.mts')).toEqual({
    status: 0,
    output: '',
  });
});
