import { expect, it } from 'vitest';
import { awkwardText } from '../support/machines.js';
import { createWorld } from '../support/world.js';

const deploy = {
  id: 'deploy/ü it',
  description: 'Deploy it.',
  meta: {
    params: {
      type: 'object',
      properties: { tries: { type: 'integer', default: 3, description: 'How often.' }, target: { type: 'string' } },
      required: ['target'],
    },
  },
  initial: 'deploying',
  states: {
    deploying: { invoke: { src: 'instruction', input: { text: 'Go.' }, onDone: 'done' } },
    done: { type: 'final' },
  },
};

async function serve() {
  const world = createWorld();
  world.program('deploy.json', JSON.stringify(deploy));
  world.program('broken.json', '{');
  return { world, server: await world.server() };
}

it('offers each program as a prompt, which asks for a start with typed params and starts nothing', async () => {
  const { client, call } = (await serve()).server;
  const textFor = async (given) =>
    (await client.getPrompt({ name: deploy.id, arguments: given })).messages[0].content.text;

  expect((await client.listPrompts()).prompts).toContainEqual({
    name: deploy.id,
    description: 'Deploy it.',
    arguments: [
      { name: 'target', description: '(string)', required: true },
      { name: 'tries', description: 'How often. (integer; by default 3)', required: false },
    ],
  });
  expect(JSON.parse((await textFor({ target: awkwardText, tries: '2' })).split('\n')[1])).toEqual({
    program: deploy.id,
    params: { target: awkwardText, tries: 2 },
  });
  expect(await textFor({ target: '7', tries: '' })).toMatch(/"params":\{"target":"7"\}\}\n\nThen do/);
  expect(await textFor({ tries: 'many' })).toMatch(/target: is required.*Fix the params first/s);
  await expect(client.getPrompt({ name: 'helo' })).rejects.toMatchObject({
    code: -32602,
    message: expect.stringContaining('"hello"'),
  });
  expect((await call('list')).instances).toEqual([]);
});

it("gives a program's diagram and a run's history as resources", async () => {
  const { world, server } = await serve();
  const { client } = server;
  const { instance_id: id } = await server.next(await server.start('hello'), { message: 'password=hunter2' });
  const read = async (uri) => (await client.readResource({ uri })).contents[0].text;
  const { resources } = await client.listResources();

  expect(await read(resources.find(({ name }) => name === `Diagram of ${deploy.id}`).uri)).toMatch(
    /stateDiagram.*deploying/s,
  );
  expect(await read(resources.at(-1).uri)).toContain('password=[masked]');
  expect(JSON.parse(await read(resources.at(-1).uri))).toEqual(await world.json(['history', id]));
  expect(JSON.parse(await read(`stepchart://runs/${id.slice(0, 5)}/history`))).toHaveLength(2);
  expect((await client.listResourceTemplates()).resourceTemplates.map(({ name }) => name)).toEqual([
    'diagram',
    'history',
  ]);
  for (const uri of [
    'file:///x',
    'stepchart://runs/zz/history',
    'stepchart://programs/%/diagram',
    'stepchart://programs/.%2Fdeploy.json/diagram',
  ])
    await expect(read(uri)).rejects.toMatchObject({ code: -32002 });
});

it('tells the client to list the prompts again once a new program has been seen', async () => {
  const { world, server } = await serve();
  const notices = [];
  server.client.fallbackNotificationHandler = async ({ method }) => notices.push(method);
  await server.client.listPrompts();
  await server.call('list_programs', { filter: 'hello' });
  expect(notices).toEqual([]);

  world.program('other.json', JSON.stringify({ ...deploy, id: 'other' }));
  await server.call('list_programs');

  await expect.poll(() => notices).toContain('notifications/prompts/list_changed');
});
