import { expect, it } from 'vitest';
import { createMachine } from 'xstate';
import { parse } from 'yaml';
import { exportAs } from '../../src/analysis/export/exportAs.js';
import { tools } from '../../src/mcp/tools.js';
import { createWorld } from '../support/world.js';
import { awkwardTexts, open, programWith } from './support.js';

const frontMatterOf = (skill) => parse(skill.split('---')[1]);
const blocksOf = (skill) => [...skill.matchAll(/```json\n(.*?)```/gs)].map(([, json]) => JSON.parse(json));
const skillFor = (fields) => exportAs('skill', programWith(createMachine({}), fields));

it('gives a call that starts the program, its params, and rules that name real tools', async () => {
  const program = await open('machines/hello.ts');
  const skill = await exportAs('skill', program);
  const [call, schema] = blocksOf(skill);
  const server = await createWorld().server();

  expect(frontMatterOf(skill)).toEqual({ name: 'hello', description: expect.stringContaining(program.description) });
  expect(schema).toEqual(program.paramsSchema);
  expect(await server.call('start', call)).toMatchObject({ program: 'hello', state: 'awaiting_result' });
  expect(skill).toMatch(/Step instructions are to\s+be followed/);
  expect(tools.map(({ name }) => name)).toEqual(expect.arrayContaining(skill.match(/sequencer_\w+/g)));
});

it.each([...awkwardTexts, '---\nname: other', '``` !`date` $ARGUMENTS', 'null', 'a🚀'.repeat(700), 'Café  Crème'])(
  'stays valid whatever the name, description and params hold (%#)',
  async (text) => {
    const paramsSchema = { description: text };
    const skill = await skillFor({ name: text, description: text, paramsSchema });
    const { name, description, ...others } = frontMatterOf(skill);

    expect(name).toMatch(/^(?=.{1,64}$)[a-z0-9]+(-[a-z0-9]+)*$/);
    expect(description).toMatch(/^[^<>\n]{1,1024}$/);
    expect(others).toEqual({});
    expect(blocksOf(skill)).toEqual([{ program: text, params: {} }, paramsSchema]);
    expect(skill.split('\n---\n')[1]).not.toMatch(/!`|\$ARGUMENTS/);
  },
);

it('keeps quotes, colons and dashes in the description', async () => {
  const description = `Say "hi": it's #1 --- \\ ok`;

  expect(frontMatterOf(await skillFor({ description })).description).toContain(description);
});
