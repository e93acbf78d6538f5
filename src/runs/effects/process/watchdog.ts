// A thread that ends the effect process, and all that it started, once the server is gone. A server that is killed
// cannot do so itself, and the effect process's main thread may be stuck in an effect's code.
import { workerData } from 'node:worker_threads';
import { endProcessTree } from '../endProcessTree.js';

const serverPid: number = workerData;

function isServerAlive(): boolean {
  try {
    return process.ppid === serverPid && process.kill(serverPid, 0);
  } catch {
    return false;
  }
}

const timer = setInterval(async () => {
  if (isServerAlive()) return;
  clearInterval(timer);
  await endProcessTree([process.pid]);
  process.kill(process.pid, 'SIGKILL');
}, 100);
