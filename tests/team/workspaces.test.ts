import { renameSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { findProject } from '../../src/project/Project.js';
import { reply } from '../../src/runs/answer.js';
import { verify } from '../../src/runs/journal/verify.js';
import { resume } from '../../src/runs/lifecycle.js';
import { fork } from '../../src/runs/repair/fork.js';
import { migrate } from '../../src/runs/repair/migrate.js';
import { Service } from '../../src/runs/Service.js';
import { start } from '../../src/runs/start.js';
import { viewOf } from '../../src/runs/view/view.js';
import { settle } from '../../src/runs/waiting/settle.js';
import { addressOf, workspaceAt } from '../../src/runs/workspace.js';
import { caller } from '../support/caller.js';
import { freshDatabase } from '../support/postgres.js';
import { createWorld } from '../support/world.js';

const askThenWork = ({ setup, instruction, effect, assign }) =>
  setup({ actors: { ask: instruction(), work: effect({ run() {} }) } }).createMachine({
    initial: 'asking',
    states: {
      asking: { invoke: { src: 'ask', input: { text: 'Ready?' }, onDone: 'working' } },
      working: {
        invoke: { src: 'work', onDone: { target: 'finished', actions: assign(({ event }) => event.output) } },
      },
      finished: { type: 'final' },
    },
    output: ({ context }) => context,
  });

/** Hosts that see the same folder, so that only their names keep them apart. An effect says which of them did it. */
async function twoHosts() {
  const world = createWorld({ databaseUrl: await freshDatabase() });
  world.program('job', askThenWork);
  const [north, south] = ['north', 'south'].map((host) => {
    const project = findProject({ env: { ...world.env, STEPCHART_HOST: host }, cwd: world.folder });
    const performer = { perform: async () => ({ output: { host } }), close: async () => {} };
    const service = new Service({ project, performer });
    world.onCleanup(() => service.close());
    return service;
  });
  const { id } = await start(north, await north.catalog.find('job'), {}, caller);
  const answer = (service, runId = id) => reply(service, runId, 1, { result: {} }, caller);
  const summaryOn = async (service, run) => viewOf(service, await settle(service, run)).last_yield.summary;
  return { world, north, south, id, answer, summaryOn };
}

describe('a run whose workspace is on another host', () => {
  it('takes a result anywhere, says where its effect waits, and is seen to finish there', async () => {
    const { north, south, id, answer, summaryOn } = await twoHosts();
    expect(viewOf(south, await south.ledger.load(id)).notice).toBeUndefined();
    const answered = await answer(south);
    const waiting = summaryOn(south, answered);

    expect(viewOf(south, answered)).toMatchObject({ state: 'running', notice: expect.stringContaining('host north') });
    await south.effects.attend(answered);
    expect([await south.effects.listUnclaimed(), await north.effects.listUnclaimed()]).toEqual([[], [id]]);
    await north.effects.attend(answered);
    expect(await waiting).toEqual({ host: 'north' });
  });

  it('is called gone only by its own host, and is migrated only there', async () => {
    const { world, north, south, id, answer } = await twoHosts();
    const run = await answer(south);
    await expect(migrate(south, id, {}, caller)).rejects.toThrow(`north:${world.folder}, on another host`);
    renameSync(world.folder, `${world.folder} moved`);

    expect(viewOf(north, run).notice).toContain('is gone');
    expect(viewOf(south, run).notice).not.toContain('gone');
  });

  it('moves with resume --here, and a fork works where its source does now', async () => {
    const { north, south, id, answer, summaryOn } = await twoHosts();
    await answer(north);
    const moved = await resume(south, id, caller, { here: true });
    expect([await south.effects.listUnclaimed(), await north.effects.listUnclaimed()]).toEqual([[id], []]);
    expect(await summaryOn(south, moved)).toEqual({ host: 'south' });

    const forked = await fork(north, id, 1, caller);
    expect(forked).toMatchObject({ snapshot: { host: 'south' }, notice: expect.stringContaining('scratch') });
    for (const each of [id, forked.id]) expect(await verify(north, each)).toMatchObject({ ok: true });
  });
});

it('tells the folder of an address on any system, and refuses a name that would blur it', () => {
  const folders = ['/srv/a:b', 'C:\\work', '\\\\server\\share'];

  for (const workspace of folders)
    for (const host of [undefined, 'ci-1.example'])
      expect(workspaceAt(addressOf({ workspace, host }))).toEqual({ workspace, host });
  expect(() => findProject({ env: { STEPCHART_HOST: 'a:b' } })).toThrow('STEPCHART_HOST');
});
