// One set-up at a time. Locks are numbered files, and the highest counts: if it is stale, only one process can create the next.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimes, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { root } from '../health.js';

// Not in node_modules or dist, which the set-up deletes.
const folder = join(root, '.setup');
const BEAT_MS = 1000;
/** A process id may be reused, so a holder must also keep touching its lock. */
const STALE_MS = 20_000;
const POLL_MS = 200;

/** @param {number} number */
const lockFile = (number) => join(folder, `lock-${number}`);

function highest() {
  return Math.max(0, ...readdirSync(folder).map((name) => Number(/^lock-(\d+)$/.exec(name)?.[1] ?? 0)));
}

/**
 * What the holder of a lock is doing. Undefined if it has none any more.
 * @param {number} [number]
 */
export function workUnderWay(number) {
  try {
    const file = lockFile(number ?? highest());
    if (Math.abs(Date.now() - statSync(file).mtimeMs) > STALE_MS) return undefined;
    const [pid, doing = 'starting'] = readFileSync(file, 'utf8').split('\n');
    // For an instant a new lock is empty.
    if (pid) process.kill(Number(pid), 0);
    return doing;
  } catch (error) {
    return /** @type {NodeJS.ErrnoException} */ (error).code === 'EPERM' ? 'working for another user' : undefined;
  }
}

async function acquire() {
  for (let hasSaid = false; ; await sleep(POLL_MS)) {
    try {
      mkdirSync(folder, { recursive: true });
      const last = highest();
      if (workUnderWay(last) === undefined) {
        writeFileSync(lockFile(last + 1), `${process.pid}`, { flag: 'wx' });
        return last + 1;
      }
      if (!hasSaid) console.error('Waiting for another process, which is setting Stepchart up.');
      hasSaid = true;
    } catch (error) {
      const { code, syscall, message } = /** @type {NodeJS.ErrnoException} */ (error);
      const wasOvertaken = syscall !== 'mkdir' && (code === 'EEXIST' || code === 'ENOENT');
      if (!wasOvertaken) throw new Error(`${message}. Run the set-up as a user who may write to ${root}.`);
    }
  }
}

/** @param {(announce: (doing: string) => void, scratch: string) => Promise<void>} work */
export async function withLock(work) {
  const number = await acquire();
  const file = lockFile(number);
  const beat = setInterval(() => utimes(file, new Date(), new Date(), () => {}), BEAT_MS);
  try {
    await work((doing) => writeFileSync(file, `${process.pid}\n${doing}`), join(folder, `scratch-${process.pid}`));
  } finally {
    clearInterval(beat);
    if (highest() === number) release(number);
  }
}

/**
 * The folder goes in one move, with what earlier holders left in it. Emptying it in place could take the next one's lock.
 * @param {number} number
 */
function release(number) {
  const discarded = `${folder}-${process.pid}`;
  try {
    renameSync(folder, discarded);
    rmSync(discarded, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    rmSync(lockFile(number), { force: true });
  }
}
