import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { createQuickWorld } from '../support/quickWorld.js';

const example = readFileSync('docs/examples/fix-bug.ts', 'utf8');

it('prints an export, or with --json one value, which for json is the chart', async () => {
  const world = createQuickWorld();
  const { stdout } = await world.cli(['export', 'hello', '--format', 'mermaid', '--output', '-']);

  expect(stdout).toMatch(/^stateDiagram-v2\n/);
  expect(await world.json(['export', 'hello', '--format', 'mermaid'])).toEqual({
    program: 'hello',
    format: 'mermaid',
    text: stdout.trimEnd(),
  });
  expect(await world.json(['export', 'hello', '--format', 'json'])).toMatchObject({ id: 'hello', initial: 'greeting' });
});

it('takes a path, and writes the same bytes anywhere into a folder that it makes', async () => {
  const world = createQuickWorld();
  world.write('fix.ts', example);
  const { stdout } = await world.cli(['export', 'fix.ts', '--format', 'svg', '--output', 'new/fix.svg']);

  expect(stdout).toBe(`Wrote ${join(world.folder, 'new', 'fix.svg')}\n`);
  expect(world.read('new/fix.svg')).toBe(readFileSync('docs/images/fix-bug.svg', 'utf8'));
});

it('warns that a skill cannot start a program that is in no programs folder', async () => {
  const world = createQuickWorld();
  world.write('fix.ts', example);
  const outside = await world.cli(['export', 'fix.ts', '--format', 'skill']);
  const inside = await world.cli(['export', world.program('fix', example), '--format', 'skill']);

  expect(outside.stderr).toContain(`Put the program in ${world.programs}`);
  expect(inside).toEqual({ code: 0, stdout: outside.stdout, stderr: '' });
});

it.each([
  [['hello', '--format', 'png'], 2, 'json, xstate, mermaid, svg, skill'],
  [['helo', '--format', 'json'], 1, 'The nearest names are "hello"'],
  [['hello', '--format', 'json', '--output', '.claude'], 1, 'Cannot write'],
  [['fix.ts', '--format', 'xstate', '--output', './fix.ts'], 1, 'is the program itself'],
])('refuses %j with the cause', async (args, code, cause) => {
  const world = createQuickWorld();
  world.write('fix.ts', example);

  expect(await world.cli(['export', ...args])).toEqual({ code, stdout: '', stderr: expect.stringContaining(cause) });
  expect(world.read('fix.ts')).toBe(example);
});
