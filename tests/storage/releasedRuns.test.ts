import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import { openConnection } from '../../persistence/sqlite/openConnection.js';
import { projectAt } from '../../src/project/Project.js';
import { AgentRunner } from '../../src/runner/AgentRunner.js';
import { seeThrough } from '../../src/runner/seeThrough.js';
import { decide, reply, send } from '../../src/runs/answer.js';
import { systemClock } from '../../src/runs/Clock.js';
import { verify } from '../../src/runs/journal/verify.js';
import { resume } from '../../src/runs/lifecycle.js';
import { Service } from '../../src/runs/Service.js';
import { viewOf } from '../../src/runs/view/view.js';
import { settle } from '../../src/runs/waiting/settle.js';
import { caller } from '../support/caller.js';
import { createWorld, projectOf } from '../support/world.js';

// released/maker/make.ts says when and how to add a database. Its JSON file holds the moves that finish its runs.
const folder = new URL('./released/', import.meta.url);
const formats = readdirSync(folder).flatMap((name) => /^(format-\d+)\.json$/.exec(name)?.[1] ?? []);
const read = (name) => readFileSync(new URL(name, folder), 'utf8');
const TWO_DAYS = 2 * 86_400_000;

/** Two days after it was made, in another folder, and with no program to be found but those that it holds. */
function open(format, madeAt) {
  const world = createWorld();
  vi.stubEnv('HOME', world.home);
  mkdirSync(world.stateFolder, { recursive: true });
  openConnection(world.database)
    .exec(read(`${format}.sql`))
    .close();
  const found = projectOf(world);
  const offset = Date.parse(madeAt) + TWO_DAYS - Date.now();
  const service = new Service({
    project: projectAt({ ...found, sharedProgramFolders: [] }, found.folder),
    clock: { ...systemClock, now: () => Date.now() + offset },
  });
  world.onCleanup(() => service.close());
  world.write('go', '');
  return { world, service };
}

async function finish({ world, service }, { id, after }) {
  let run = await settle(service, await resume(service, id, caller, { here: true }));
  if (run.row.unattended) {
    run = await seeThrough(service, new AgentRunner(service), id, { signal: AbortSignal.timeout(60_000), caller });
  }
  for (const move of after) {
    const step = viewOf(service, run).step_no;
    for (const [path, text] of Object.entries(move.write ?? {})) world.write(path, text);
    if ('result' in move) run = await reply(service, id, step, move, caller);
    if (move.approve) run = await decide(service, id, step, { approved: true, by: 'tester', ...move.approve }, caller);
    if (move.event) run = await send(service, id, move.event, move.data, caller);
    run = await settle(service, run);
  }
  return viewOf(service, run).last_yield;
}

it.each(formats)('opens a database of %s, and finishes each run from its pinned code alone', async (format) => {
  const { madeAt, deleted, token, runs } = JSON.parse(read(`${format}.json`));
  const site = open(format, madeAt);
  const { service } = site;
  const { store } = service;

  expect(await store.readDeletion(deleted)).toMatchObject({ program: 'hello', project: '/srv/shop' });
  expect(await store.findToken(createHash('sha256').update(token).digest('hex'))).toMatchObject({ right: 'read' });
  for (const [name, { id }] of Object.entries(runs)) {
    expect(await store.readRun(id), name).toMatchObject({ ended: false });
    expect(await verify(service, id), name).toMatchObject({ ok: true });
  }

  // An unattended run is last, since seeing it through stops the service's effects.
  const rows = await Promise.all(Object.values(runs).map(({ id }) => store.readRun(id)));
  const isUnattended = ([, { id }]) => rows.some((row) => row.id === id && row.unattended);
  for (const [name, run] of Object.entries(runs).toSorted((a, b) => isUnattended(a) - isUnattended(b))) {
    expect.soft(await finish(site, run), name).toMatchObject(run.ends);
    expect.soft(await verify(service, run.id), name).toMatchObject({ ok: true });
  }
});
