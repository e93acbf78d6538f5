import { expect, it } from 'vitest';
import { checkFrontmatter } from '../../src/kit/index.js';
import { createWorld } from '../support/world.js';
import { markdown } from './support.js';

const check = (kind, content) =>
  checkFrontmatter(createWorld().write(kind === 'skill' ? 'tidy/SKILL.md' : 'tidy.md', content), kind);

it.each([
  ['skill', markdown('tidy', 'allowed-tools: [Read, Grep]\nargument-hint: [file]\ncontext: fork\n')],
  ['skill', Buffer.from(`\uFEFF${markdown('tidy').replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['command', 'Tidy $ARGUMENTS.'],
  ['agent', markdown('tidy', 'tools: Read, Grep\nmodel: inherit\nmaxTurns: 5\n')],
])('accepts a valid %s', async (kind, content) => {
  expect(await check(kind, content)).toEqual([]);
});

it.each([
  ['skill', 'Tidy up.', 'error', 1, 'first line'],
  ['skill', `\n${markdown('tidy')}`, 'error', 1, 'first line'],
  ['command', '---\ndescription: Open\nTidy.', 'error', 1, 'first line'],
  ['skill', '---\nname: tidy\n---\nTidy.', 'error', 2, 'Add a "description"'],
  ['skill', '---\ndescription: Use when: messy\n---\nTidy.', 'error', 2, 'in quotes'],
  ['skill', `---\ndescription: ${'x'.repeat(1025)}\n---\nTidy.`, 'error', 2, '1024'],
  ['skill', markdown('other'), 'error', 2, 'its path says "tidy"'],
  ['skill', markdown('tidy', 'user-invocable: maybe\n'), 'error', 4, 'true, false'],
  ['skill', markdown('tidy', 'allowed_tools: Read\n'), 'warning', 4, 'nearest field is allowed-tools'],
  ['skill', markdown('tidy').replace('Tidy up.\n', ''), 'error', 2, 'instructions'],
  ['agent', '---\ndescription: Tidies.\n---\nTidy.', 'error', 2, 'Add a "name"'],
  ['agent', markdown('Tidy Up'), 'error', 2, 'lower-case'],
  ['agent', markdown('tidy', 'permissionMode: all\n'), 'error', 4, 'acceptEdits'],
])('faults the %s %j', async (kind, content, severity, line, words) => {
  expect((await check(kind, content))[0]).toMatchObject({ severity, line, message: expect.stringContaining(words) });
});
