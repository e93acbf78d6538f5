import { symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { createWorld } from '../support/world.js';
import { createSandbox, onResult } from './support.js';

const EAT = 'for (const all = []; ; ) all.push(new Uint8Array(2 ** 24));';

const problemsIn = ({ problems }) => Object.fromEntries(problems.map(({ file, message }) => [basename(file), message]));

it('fails only the program or the run that reads a file, loops or eats memory, and the server goes on', async () => {
  const world = createWorld();
  world.write('secret.txt', 'the secret');
  world.program('reads', onResult('', "import { readFileSync } from 'node:fs'; readFileSync('secret.txt');"));
  world.program('loops', onResult('', 'for (;;);'));
  world.program('eats', onResult('', EAT));
  world.program('marks', onResult('', 'globalThis.mark = 1; Object.prototype.isMarked = true;'));
  world.program('runs', onResult('eval(it)', 'function deeper() { return 1 + deeper(); } globalThis.deeper = deeper;'));
  const server = await world.server({ args: ['--sandbox'] });

  const listing = await server.call('list_programs');
  expect(listing.programs.map(({ name }) => name)).toEqual(expect.arrayContaining(['runs', 'hello', 'bug-fix']));
  expect(problemsIn(listing)).toMatchObject({
    'reads.ts': expect.stringContaining('"node:fs" cannot be imported'),
    'loops.ts': expect.stringContaining('more than 2 seconds'),
    'eats.ts': expect.stringContaining('256 MiB of memory'),
  });

  const bystander = await server.start('runs');
  const ending = async (code) => (await server.next(await server.start('runs'), code)).last_yield;
  for (const [code, type, words] of [
    ['globalThis.require("node:fs").readFileSync("secret.txt")', 'TypeError', 'not a function'],
    ['process.env.HOME', 'ReferenceError', 'no files, network, environment'],
    ['Buffer.from("a")', 'ReferenceError', 'no files, network, environment'],
    ['fetch', 'ReferenceError', 'no files, network, environment'],
    ['console.log.constructor("return process")()', 'ReferenceError', 'not defined'],
    ['for (;;) try { /(a+)+$/.test("a".repeat(60) + "!"); } catch {}', 'Timeout', 'more than 2 seconds'],
    [`try { ${EAT} } catch {}`, 'TooLarge', '256 MiB of memory'],
    ['deeper()', 'InternalError', 'stack overflow'],
  ]) {
    expect(await ending(code)).toMatchObject({ kind: 'error', type, message: expect.stringContaining(words) });
  }
  const slow = 'for (const end = Date.now() + 2100; Date.now() < end; );';
  expect((await ending(`${slow} // ${'A large result buys time.'.repeat(1e5)}`)).kind).toBe('done');
  expect((await ending('JSON.parse("[".repeat(1e6))')).kind).toBe('error');
  expect((await ending('(function again() { Promise.resolve().then(again); })()')).kind).toBe('done');
  expect((await ending('if (globalThis.mark || {}.isMarked) throw new Error("Shared.")')).kind).toBe('done');
  expect((await ending('for (let i = 0; i < 1e4; i++) console.log("chatter\\x1b", { i })')).kind).toBe('done');

  expect((await server.next(bystander, '0')).state).toBe('completed');
  await expect.poll(server.stderr).toContain('shows no more');
  expect(server.stderr()).toContain('chatter\\u001b {"i":1}');
  expect(server.stderr().length).toBeLessThan(20_000);
  expect(server.protocolErrors).toEqual([]);
});

it('imports only from the folder of the program', async () => {
  const harness = createSandbox();
  const { programs, write, program } = harness;
  const outside = write('outside.json', '"the secret"');
  write('node_modules/library/index.js', 'export default "the secret"');
  write(join(programs, 'tsconfig.json'), JSON.stringify({ compilerOptions: { paths: { alias: [outside] } } }));
  write(join(programs, 'parts', 'package.json'), JSON.stringify({ main: outside }));
  write(join(programs, 'own', 'index.ts'), "export { default } from '../_prompt.md'; import './more.js';");
  write(join(programs, 'own', 'more.ts'), '');
  write(join(programs, '_prompt.md'), 'Mine.');
  symlinkSync(outside, join(programs, '_link.json'));
  symlinkSync(harness.folder, join(programs, 'up'));
  symlinkSync(outside, join(programs, 'linkedChart.json'));
  symlinkSync(write('elsewhere.ts', onResult('')), join(programs, 'linkedCode.ts'));
  const refused = {
    parent: "import it from '../../../outside.json';",
    absolute: `import it from ${JSON.stringify(outside)};`,
    link: "import it from './_link.json';",
    folderLink: "import it from './up/outside.json';",
    library: "import it from 'library';",
    alias: "import it from 'alias';",
    main: "import it from './parts';",
    attribute: "import it from '../../../outside.json' with { type: 'json' };",
    data: "import it from 'data:text/javascript,export default 1';",
    glob: "const it = require('../../../' + String('outside') + '.json');",
    innerGlob: "const it = require('./up/' + String('outside') + '.json');",
    importedGlob: "const it = import('../../../' + String(1));",
    hiddenGlob: "const it = (requ\\u0069re as any)('./up/' + String(1));",
    kit: "import * as it from 'stepchart/kit';",
    computed: "const it = require(String('node:fs'));",
  };
  for (const [name, line] of Object.entries(refused)) program(name, onResult('', `${line} console.log(it);`));
  program('sound', onResult('', "import text from './own'; if (text !== 'Mine.') throw new Error(text);"));

  const listing = await harness.withService(({ catalog }) => catalog.over([programs]).list());

  expect(listing.programs.map(({ name }) => name)).toEqual(['sound']);
  expect(problemsIn(listing)).toMatchObject({
    'parent.ts': expect.stringContaining('files in its own folder'),
    'glob.ts': expect.stringContaining('must be a plain string'),
    'link.ts': expect.stringContaining('a link that leads out'),
    'linkedChart.json': expect.stringContaining('a link that leads out'),
  });
  expect(listing.problems.find(({ file }) => file.endsWith('parent.ts'))).toMatchObject({ line: 3 });
  expect(JSON.stringify(listing)).not.toContain('the secret');
});

it('names the fix when a program changes its context in place', async () => {
  const source = onResult('').replace('({ event: { output: it } }) => {', '({ context }) => { context.count = 1;');
  const run = await createSandbox().start(
    source.replace("initial: 'asking',", "context: { count: 0 }, initial: 'asking',"),
  );

  expect((await run.answer()).last_yield.message).toContain('The context is frozen');
});
