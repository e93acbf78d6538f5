import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { SETTLED_MS } from '../../src/programs/Sources.js';
import { createQuickWorld } from '../support/quickWorld.js';
import { createWorld } from '../support/world.js';

const twoSteps = `import { instruction } from 'stepchart';
import { createMachine } from 'xstate';
import second from './_second.md';
const ask = (text: string, onDone: string) => ({ invoke: { src: instruction(), input: { text }, onDone } });
export default createMachine({ initial: 'a', states: { a: ask(\`Café
first\`, 'b'), b: ask(second, 'c'), c: { type: 'final' } } });
`;

function worldWithProgram(world = createWorld()) {
  world.program('steps', twoSteps);
  world.program('_second.md', 'Version\n1');
  return world;
}

it('sees an edit at the next start, while an open run finishes on its own version', async () => {
  const world = worldWithProgram();
  const server = await world.server();
  const old = await server.start('steps');
  world.program('_second.md', 'Version\n2');
  const edited = await server.start('steps');
  world.program(
    'steps',
    twoSteps.replace("initial: 'a', states: {", "initial: 'z', states: { z: ask('Inserted', 'a'),"),
  );
  expect((await server.start('steps')).last_yield.text).toBe('Inserted');

  const restarted = await world.server();
  expect((await restarted.next(old, {})).last_yield.text).toBe('Version\n1');
  expect((await restarted.next(edited, {})).last_yield.text).toBe('Version\n2');
  expect((await restarted.next({ ...old, step_no: 2 }, {})).state).toBe('completed');
});

it('lists an edit to an import of any kind at once, in each program that has it, however long it lay unchanged', async () => {
  const world = createWorld();
  const imports = {
    a: "'./_words.ts'",
    b: "'./_words.ts'",
    c: "'./_words.tsx'",
    d: "'./_words.html' with { type: 'text' }",
  };
  for (const [name, from] of Object.entries(imports)) {
    const machine = "export default createMachine({ description: 'Says ' + words });";
    world.program(name, `import { createMachine } from 'xstate'; import words from ${from}; ${machine}`);
  }
  const writeWords = (words) => {
    for (const name of ['_words.ts', '_words.tsx'])
      world.write(join(world.programs, name), `export default '${words}';`);
    world.write(join(world.programs, '_words.html'), words);
  };
  const server = await world.server();
  const listed = async (filter) => (await server.call('list_programs', { filter })).programs.map(({ name }) => name);
  const all = Object.keys(imports);

  writeWords('one');
  await sleep(SETTLED_MS + 100);
  expect(await listed('Says one')).toEqual(all);
  for (const words of ['two', 'six']) {
    writeWords(words);
    expect(await listed(`Says ${words}`)).toEqual(all);
  }
});

it('finishes a run after its files are deleted', async () => {
  const world = worldWithProgram();
  const view = await (await world.server()).start('steps');
  rmSync(world.programs, { recursive: true });
  const server = await world.server();

  expect((await server.next(await server.next(view, {}), {})).state).toBe('completed');
  expect(await server.start('steps')).toMatchObject({ error: 'ProgramNotFound' });
});

it('stores one bundle for one program, wherever it lies and whatever the current folder', async () => {
  const world = worldWithProgram();
  cpSync(world.programs, join(world.root, 'copy'), { recursive: true });
  await world.cli(['start', 'steps']);
  await world.cli(['start', 'copy/steps.ts'], { cwd: world.root });

  expect(world.sql('SELECT (SELECT count(*) FROM runs) AS runs, count(*) AS bundles FROM bundles')).toEqual([
    { runs: 2, bundles: 1 },
  ]);
});

const utf16 = (text) => Buffer.from(text, 'utf16le');
it.each([
  ['a byte-order mark', (text) => `\uFEFF${text}`],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['UTF-16', (text) => utf16(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
  ['big-endian UTF-16', (text) => utf16(`\uFEFF${text}`).swap16()],
  ['UTF-16 without a mark', utf16],
])('reads a program, its imports and the settings alike when they are saved with %s', async (_, save) => {
  const world = worldWithProgram(createQuickWorld());
  await world.cli(['start', 'steps']);
  world.program('steps', save(twoSteps));
  world.program('_second.md', save('Version\n1'));
  world.write('.claude/sequencer/config.json', save('// Ours\n{\n  "project": "café", /* named */\n}\n'));

  expect((await world.json(['start', 'steps'])).last_yield.text).toBe('Café\nfirst');
  expect(world.sql('SELECT hash FROM bundles')).toHaveLength(1);
  expect(world.sql('SELECT project FROM runs ORDER BY ordinal')).toEqual([
    { project: world.folder },
    { project: 'café' },
  ]);
});
