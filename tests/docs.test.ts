import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { createHarness, minutes } from './support/harness.js';
import { createWorld, launcher } from './support/world.js';

const read = (file) => readFileSync(file, 'utf8');
const pages = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))];
const blocksOf = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code);

it('shows as programs exactly the examples, which are type-checked and run', () => {
  const examples = readdirSync('docs/examples').map((name) => read(`docs/examples/${name}`));

  expect(pages.flatMap((page) => blocksOf(page, 'ts')).sort()).toEqual(examples.sort());
});

it('links only to pages and headings that exist', () => {
  const proseOf = (page) => read(page).replace(/^```.*?^```/gms, '');
  // As GitHub makes them.
  const anchorOf = (title) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-');
  const anchorsOf = (page) => [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) => anchorOf(title));
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : `${page}: ${link}`;
    }),
  );

  expect(broken).toEqual([]);
});

it('lists every page in the README', () => {
  const table = read('README.md').split('## The manual')[1];

  expect(pages.slice(1).filter((page) => !table.includes(`](${page})`))).toEqual([]);
});

it('has every page that the source and its messages name', () => {
  const named = ['src', 'persistence', 'machines', 'skills', 'bin']
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .filter((file) => /\.(tsx?|js|sql|md)$/.test(file))
    .flatMap((file) => read(file).match(/(?<!stepchart import )\bdocs\/[\w-]+\.md/g) ?? []);

  expect(named).toContain('docs/storage.md');
  expect(named.filter((page) => !pages.includes(page))).toEqual([]);
});

it('names every command in the reference, and every flag on some page', () => {
  const [, commands] = /^## Commands$(.*?)^## /ms.exec(read('tests/surface/surface.txt'));
  const [reference, manual] = [read('docs/reference.md'), pages.map(read).join('\n')];
  const missingIn = (text, before) => (name) => !new RegExp(`${before}${name}(?![\\w-])`).test(text);

  expect(commands.match(/(?<=^stepchart )\w+$/gm).filter(missingIn(reference, '`'))).toEqual([]);
  expect(commands.match(/--[\w-]+/g).filter(missingIn(manual, ''))).toEqual([]);
});

it('prints what the first run says, and the SQL of the storage page reads it', async () => {
  const world = createWorld();
  world.program('summarize', read('docs/examples/summarize.ts'));
  const transcript = [
    ...blocksOf('docs/first-run.md', 'console')
      .join('')
      .matchAll(/^\$ stepchart (.*)\n(.*)/gm),
  ];
  let id = '';
  for (const [, words, output] of transcript) {
    const shell = ['-c', `"$0" "$1" ${words.replace('ID', id)}`, process.execPath, launcher];
    const { stdout } = await execa('sh', shell, { cwd: world.folder, env: world.env, extendEnv: false, reject: false });
    expect(stdout).toContain(output);
    id ||= /[0-9a-f]{16}/.exec(stdout)[0];
  }

  expect(transcript).toHaveLength(9);
  const [results, instructions] = blocksOf('docs/storage.md', 'sql').map((query) => world.sql(query));
  expect(results).toMatchObject([{ run_id: id, step_no: 2, result: '{"message":"Hi, Ada"}' }]);
  expect(instructions.map(({ step_no }) => step_no)).toEqual([1, 2, 1]);
});

it('runs the audit-docs example to each of its ends', async () => {
  const harness = createHarness();
  for (const page of ['a.md', 'b.md']) harness.write(`docs/${page}`, '');
  const start = () => harness.start(read('docs/examples/audit-docs.ts'));
  const [run, stopped, late] = [await start(), await start(), await start()];
  await run.answer({ outdated: true }, 2);
  await run.answer({ outdated: false }, 1);

  expect((await run.answer({ doc_path: 'review.md', findings_total: 0 })).last_yield.summary).toEqual({
    outdated: ['b.md'],
  });
  expect((await stopped.send('stop')).state).toBe('aborted');
  harness.advance(minutes(60));
  expect((await late.view()).state).toBe('aborted');
});

it('runs the chart that keeps a board', async () => {
  const world = createWorld();
  world.program('bake.yaml', blocksOf('docs/boards.md', 'yaml')[0]);
  const { instance_id } = await world.json(['start', 'bake']);

  expect(await world.json(['next', instance_id, '--step', '1', '--result', '{}'])).toMatchObject({
    state: 'completed',
  });
});

it('defines the artifact type that the page describes, and proves the chart that declares it', async () => {
  const world = createWorld();
  world.write('release-notes.md', blocksOf('docs/types.md', 'markdown')[0]);
  world.write('v2.notes.json', '{ "version": "2", "changes": ["Faster."] }');
  world.write('v3.notes.json', '{ "changes": [] }');
  world.program('announce.yaml', blocksOf('docs/types.md', 'yaml')[0]);
  for (const name of ['change-list', 'style-guide']) {
    world.write(`.claude/sequencer/types/${name}.json`, JSON.stringify({ name }));
  }

  expect((await world.cli(['types', 'add', 'release-notes.md'])).code).toBe(0);
  expect((await world.cli(['types', 'validate', 'v2.notes.json'])).code).toBe(0);
  expect((await world.cli(['types', 'validate', 'v3.notes.json'])).code).toBe(1);
  expect((await world.json(['check', 'announce'])).problems).toEqual([]);
});
