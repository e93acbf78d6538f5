import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { findTool } from './findTool.js';

const relay = fileURLToPath(new URL('relay.js', import.meta.url));

/** A network namespace that has only loopback, where `port` leads to the server at `socketFile`. */
export async function openNamespace(socketFile = '') {
  try {
    return await open(socketFile);
  } catch (error) {
    throw new Error(
      'The real clients run only inside a network namespace, and none could be made. That takes Linux, unshare and ' +
        'nsenter (util-linux), ip (iproute2), and either root or unprivileged user namespaces.\n' +
        (error.stderr || error.message),
    );
  }
}

async function open(socketFile) {
  const [unshare, nsenter, ip] = ['unshare', 'nsenter', 'ip'].map(findTool);
  const [asOwner, asGuest] = process.getuid() === 0 ? [[], []] : [['-r'], ['-U', '--preserve-credentials']];
  const holder = execa(unshare, [...asOwner, '-n', process.execPath, relay, ip, socketFile], {
    env: {},
    extendEnv: false,
  });
  const port = await Promise.race([
    new Promise((resolve) => holder.stdout.once('data', (line) => resolve(Number(line)))),
    holder.then(() => Promise.reject(new Error('The namespace closed at once.'))),
  ]);
  return {
    port,
    /** The words to put before a command. `nsenter` becomes the command, so its id and signals are the command's. */
    enter: [nsenter, '-t', String(holder.pid), ...asGuest, '-n', '--'],
    async close() {
      holder.stdin.end();
      await holder;
    },
  };
}
