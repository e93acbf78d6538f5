// Adds the database of the current format to the folder above: `node bin/run.js tests/storage/released/maker/make.ts`.
//
// Add one when a release changes the format: its tables, its snapshots, or the meaning of a pinned bundle. Never replace
// or edit one that has been released. If its test fails, users' open runs would fail too, so mend the product.
//
// It needs Linux. Namespaces of its own keep this machine's paths and names out, and end all that it starts.
import { execFileSync, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { SqliteStore } from '../../../../persistence/sqlite/SqliteStore.js';
import { packageFolder } from '../../../../src/project/installation.js';
import { connect } from '../../../support/connect.js';
import { dump } from './dump.js';
import { scenes, settings } from './scenes.js';

const here = join(packageFolder, 'tests/storage/released/maker');
const launcher = '/srv/stepchart/bin/stepchart.js';
const place = { cwd: '/srv/shop', env: { PATH: process.env.PATH, HOME: '/srv/home' } };

function cli(...words) {
  return JSON.parse(execFileSync(process.execPath, [launcher, ...words, '--json'], { ...place, encoding: 'utf8' }));
}

async function make() {
  mkdirSync(place.env.HOME);
  cpSync(join(here, 'programs'), '/srv/shop/.claude/sequencer/programs', { recursive: true });
  writeFileSync('/srv/shop/.claude/sequencer/config.json', JSON.stringify(settings));
  const server = await connect({ command: process.execPath, args: [launcher, 'serve'], ...place });
  const deleted = (await server.start('hello')).instance_id;
  cli('close', deleted, '--delete-log');
  const database = new Sqlite('/srv/home/.claude/sequencer/state/stepchart.db');
  const isHeld = database.prepare('SELECT 1 FROM effects WHERE run_id = ? AND owner IS NOT NULL');
  const runners = [];

  async function play(view, move) {
    const id = view.instance_id;
    if ('result' in move) return server.next(view, move.result);
    if (move.approve) return cli('approve', id);
    if (move.cli[0] !== 'run') return cli(...move.cli, id);
    runners.push(spawn(process.execPath, [launcher, ...move.cli, id], { ...place, stdio: 'ignore' }));
    return view;
  }

  const runs = {};
  for (const [name, { program, params, before, after, ends, isCutOff }] of Object.entries(scenes)) {
    let view = await server.start(program, params);
    for (const move of before) {
      const played = play(view, move);
      if (isCutOff && move === before.at(-1)) played.catch(() => {});
      else view = await played;
      if (view.ok === false) throw new Error(`${name}: ${view.message}`);
    }
    while (isCutOff && !isHeld.get(view.instance_id)) await sleep(50);
    runs[name] = { id: view.instance_id, after, ends };
  }
  const token = 'not-a-secret';
  const store = new SqliteStore(database.name);
  const hash = createHash('sha256').update(token).digest('hex');
  await store.addToken({ name: 'till', hash, project: place.cwd, right: 'read', createdAt: new Date().toISOString() });
  await store.close();
  for (const runner of runners) runner.kill('SIGKILL');
  await server.kill();

  const file = join(here, '..', `format-${database.pragma('user_version', { simple: true })}`);
  const playbook = { madeAt: new Date().toISOString(), deleted, token, runs };
  writeFileSync(`${file}.sql`, dump(database), { flag: 'wx' });
  writeFileSync(`${file}.json`, `${JSON.stringify(playbook)}\n`, { flag: 'wx' });
}

function enterNamespace() {
  const script = `cd "$1" && mount -t tmpfs none /srv && mkdir /srv/stepchart && mount -c --rbind . /srv/stepchart &&
    exec "$2" /srv/stepchart/bin/run.js tests/storage/released/maker/make.ts`;
  const flags = ['--mount', '--pid', '--fork', '--map-user=4242', '--map-group=4242', '--keep-caps'];
  const words = [...flags, 'sh', '-c', script, 'sh', packageFolder, process.execPath];
  execFileSync('unshare', words, { stdio: 'inherit' });
}

await (packageFolder === '/srv/stepchart' ? make() : enterNamespace());
