import { mkdirSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findProject } from '../../src/project/Project.js';
import { createQuickWorld } from '../support/quickWorld.js';

const described = (description, id = 'hello') => `import { createMachine } from 'xstate';
export default createMachine({ ${id ? `id: '${id}',` : ''} description: '${description}', initial: 'a', states: { a: { type: 'final' } } });`;

const names = ({ programs }) => programs.map(({ name }) => name);

it('takes the first program of a name: from the project, the user, the variable, then the package', async () => {
  const world = createQuickWorld();
  const extra = join(world.root, 'extra');
  const files = [world.programs, join(world.home, '.claude/sequencer/programs'), extra].map((folder, index) =>
    world.write(join(folder, 'any.ts'), described(`folder ${index}`)),
  );
  const server = await world.server({ env: { AGENT_SEQUENCER_PROGRAMS_DIR: extra } });
  const seen = [];
  for (const file of [...files, undefined]) {
    seen.push(
      ...(await server.call('list_programs', { filter: 'hello' })).programs.map(({ description }) => description),
    );
    if (file) rmSync(file);
  }

  expect(seen).toEqual(['folder 0', 'folder 1', 'folder 2', expect.stringContaining('Greet')]);
});

it('reads the four kinds of code file, names one without an id after its file, and skips helpers', async () => {
  const world = createQuickWorld();
  world.write('package.json', '{ "type": "commonjs" }');
  world.write('tsconfig.json', '{ "extends": "missing" ');
  for (const file of ['a.ts', 'b.mts', 'c.js', 'd.mjs', '_e.ts', 'f.test.ts', 'g.d.ts', '.h.ts', 'sub/i.ts', 'j.md'])
    world.program(file, described('', ''));
  world.program('k.js', "module.exports = require('xstate').createMachine({});");
  symlinkSync(world.write('elsewhere/target.ts', described('', '')), join(world.programs, 'l.ts'));
  const listing = await world.json(['programs']);

  expect(names(listing).filter((name) => name.length === 1)).toEqual(['a', 'b', 'c', 'd', 'k', 'l']);
  expect(listing.problems).toEqual([]);
});

it('lists the params of each program', async () => {
  const { programs } = await createQuickWorld().json(['programs', 'GREET']);

  expect(programs).toMatchObject([
    { name: 'hello', params_schema: { names: { type: 'array', default: ['world'] } }, required_params: [] },
  ]);
});

it('reports each broken file with its line, beside the programs that work', async () => {
  const world = createQuickWorld();
  const broken = {
    'syntax.ts': ['\n\nconst = 1;', { line: 3 }],
    'throws.ts': ["\nthrow new Error('at load');", { line: 2, message: 'at load' }],
    'import.ts': ["\nimport './missing';", { line: 2, message: expect.stringContaining('missing') }],
    'target.ts': [
      "import { createMachine } from 'xstate';\nexport default createMachine({ initial: 'a', states: { a: { on: { go: 'b' } } } });",
      { line: 2 },
    ],
    'meta.ts': ['\nconsole.log(import.meta.url);', { line: 2, message: expect.stringContaining('Import the file') }],
    'await.ts': ['await 1;', { line: 1, message: expect.stringContaining('effect()') }],
    'plain.ts': ['export default {};', { message: expect.stringContaining('not an XState machine') }],
    'loop.ts': ['for (;;);', { message: expect.stringContaining('2 seconds') }],
    'exit.ts': ['process.exit(1);', { line: 1 }],
    'params.ts': [
      described('').replace("id: 'hello',", "meta: { params: { type: 'text' } },"),
      { message: expect.stringContaining('meta.params') },
    ],
    'huge.ts': [`//${'x'.repeat(4 * 2 ** 20)}`, { message: expect.stringContaining('4 MiB') }],
    'legacy.ts': [Buffer.from('\n// caf\xe9', 'latin1'), { line: 2, message: expect.stringContaining('UTF-8') }],
    'old.py': ['', { message: expect.stringContaining('not runnable') }],
  };
  for (const [name, [source]] of Object.entries(broken)) world.program(name, source);
  symlinkSync('nowhere', join(world.programs, 'dangling.ts'));
  const server = await world.server();
  const listing = await server.call('list_programs');

  expect(names(listing)).toContain('hello');
  expect(listing.problems).toHaveLength(Object.keys(broken).length + 1);
  for (const [name, [, problem]] of Object.entries(broken))
    expect(
      listing.problems.find(({ file }) => file === join(world.programs, name)),
      name,
    ).toMatchObject(problem);
  expect(await server.start('syntax')).toMatchObject({
    error: 'StartFailed',
    message: expect.stringContaining('syntax.ts:3'),
  });
  expect((await server.start('hello')).state).toBe('awaiting_result');
});

it('does not start a bundled program in place of a broken one that was meant to replace it', async () => {
  const world = createQuickWorld();
  world.program('hello.py', '');
  expect((await world.json(['start', 'hello'])).state).toBe('awaiting_result');
  world.program('hello.ts', 'const =');

  expect(await world.json(['start', 'hello'])).toMatchObject({ error: 'StartFailed' });
});

it('reports two files of one folder that claim one name', async () => {
  const world = createQuickWorld();
  world.program('a-copy', described('copy', 'twin'));
  world.program('twin', described('original', 'twin'));

  expect(await world.json(['programs', 'twin'])).toMatchObject({
    programs: [{ description: 'original' }],
    problems: [{ file: expect.stringContaining('a-copy.ts') }],
  });
});

it('offers the nearest names, and takes no path from an agent', async () => {
  const world = createQuickWorld();
  const server = await world.server();

  expect(await server.start('helo')).toMatchObject({
    error: 'ProgramNotFound',
    message: expect.stringContaining('nearest names are "hello"'),
  });
  const file = world.write('outside.ts', described(''));
  expect(await server.start(file)).toMatchObject({ error: 'ProgramNotFound' });
  expect((await world.json(['start', 'outside.ts'])).state).toBe('completed');
});

describe('the project', () => {
  it('is the option, else the variable, else the nearest marked folder that is not the home folder', () => {
    const { home, folder, root, env } = createQuickWorld();
    const [deep, unmarked, repository] = [join(folder, 'a', 'b'), join(home, 'notes'), join(folder, 'vendored')];
    for (const path of [deep, unmarked, join(home, '.claude', 'sequencer'), join(repository, '.git')])
      mkdirSync(path, { recursive: true });
    symlinkSync(folder, join(root, 'link'));
    const folderFor = (cwd, variable, project) =>
      findProject({ cwd, project, env: { ...env, CLAUDE_PROJECT_DIR: variable } }).folder;

    expect(folderFor(deep)).toBe(folder);
    expect(folderFor(repository)).toBe(repository);
    expect(folderFor(unmarked)).toBe(unmarked);
    expect(folderFor(deep, unmarked)).toBe(unmarked);
    expect(folderFor(deep, `$\{CLAUDE_PROJECT_DIR}`)).toBe(folder);
    expect(folderFor(home, unmarked, join(root, 'link'))).toBe(realpathSync(folder));
    expect(() => folderFor(home, undefined, 'missing')).toThrow(/--project names .*missing/);
  });
});
