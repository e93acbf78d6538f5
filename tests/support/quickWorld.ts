import { fork } from 'node:child_process';
import { createHarness } from './harness.js';
import { sized } from './sized.js';
import { createWorld, jsonOf } from './world.js';

const isShared = sized({ quick: true, long: false });
let loop = null;
let queue = Promise.resolve();

function startLoop() {
  const child = fork(new URL('./commandLoop.js', import.meta.url), {
    env: {},
    execArgv: [],
    stdio: ['ignore', 2, 2, 'ipc'],
  });
  child.once('exit', () => {
    if (loop === child) loop = null;
  });
  return child;
}

function runInLoop(command) {
  loop ??= startLoop();
  const child = loop;
  return new Promise((resolve, reject) => {
    const onExit = (code, signal) => reject(new Error(`The shared command line ended with ${signal ?? code}.`));
    child.once('exit', onExit).once('message', (reply) => {
      child.off('exit', onExit);
      resolve(reply);
    });
    child.send(command);
  });
}

function quickened(world) {
  if (!isShared) return world;
  let unfinished = 0;
  // A command that hangs must not hold up the tests after this one.
  world.onCleanup(() => unfinished > 0 && loop?.kill('SIGKILL'));

  function cli(args, { cwd = world.folder, ...special } = {}) {
    if (Object.keys(special).length > 0) return world.cli(args, { cwd, ...special });
    unfinished++;
    const reply = queue.then(() => runInLoop({ args, cwd, env: world.env })).finally(() => unfinished--);
    queue = reply.catch(() => {});
    return reply;
  }

  const json = async (args, options) => jsonOf(await cli([...args, '--json'], options));
  return { ...world, cli, json };
}

/**
 * A world whose `cli` and `json` take turns in one process that has the built package loaded, since a start costs many
 * times what most commands do. It is for tests of what a command prints and writes. One that is about the process itself,
 * a race, or what a cold start finds, needs `createWorld`. A call with options other than `cwd` gets a process of its own,
 * and so does every call in `npm run test:long`.
 */
export const createQuickWorld = (options) => quickened(createWorld(options));
export const createQuickHarness = (options) => quickened(createHarness(options));
