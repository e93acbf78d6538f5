import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

/** How long processes get to clean up after SIGTERM. */
const GRACE_MS = 1000;

interface ProcessEntry {
  readonly pid: number;
  /** Its parent, process group and session. The last two still lead to it after its parent has exited. */
  readonly ties: readonly number[];
}

/** Ends the given processes and all that they started, but never this process. Each root leads its own group. */
export async function endProcessTree(roots: readonly number[]): Promise<void> {
  if (process.platform === 'win32') {
    for (const pid of roots) spawnSync('taskkill', ['/pid', String(pid), '/T', '/F'], { stdio: 'ignore' });
    return;
  }
  const family = new Set(roots);
  let living = livingMembers(family);
  signalAll(living, 'SIGTERM');
  const deadline = performance.now() + GRACE_MS;
  for (let pause = 2; living.length > 0 && performance.now() < deadline; pause = Math.min(2 * pause, 50)) {
    await sleep(pause);
    living = livingMembers(family);
  }
  // A process can fork between a look and a signal, so look again after each.
  for (let round = 0; living.length > 0 && round < 10; round++) {
    signalAll(living, 'SIGKILL');
    await sleep(5);
    living = livingMembers(family);
  }
}

/** Adds to `family` every process that is tied to it, and gives the members that still run. */
function livingMembers(family: Set<number>): number[] {
  const table = processTable();
  // Without a table, the groups are the best that can be done.
  if (!table) return [...family].filter((pid) => pid !== process.pid && send(-pid, 0)).map((pid) => -pid);
  for (let size = -1; size !== family.size; ) {
    size = family.size;
    for (const { pid, ties } of table) if (ties.some((tie) => family.has(tie))) family.add(pid);
  }
  return table.map(({ pid }) => pid).filter((pid) => family.has(pid) && pid !== process.pid);
}

function processTable(): ProcessEntry[] | undefined {
  try {
    const rows =
      process.platform === 'linux'
        ? readdirSync('/proc').flatMap(readProcStat)
        : execFileSync('ps', ['-A', '-o', 'pid=,stat=,ppid=,pgid='], { encoding: 'utf8', timeout: 5000 })
            .trim()
            .split('\n')
            .map((line) => line.trim().split(/\s+/));
    return rows
      .filter(([, state]) => !state?.startsWith('Z'))
      .map(([pid, , ...ties]) => ({ pid: Number(pid), ties: ties.map(Number) }));
  } catch {
    return undefined;
  }
}

function readProcStat(name: string): string[][] {
  if (!/^\d+$/.test(name)) return [];
  try {
    const stat = readFileSync(`/proc/${name}/stat`, 'latin1');
    // The process's name comes before these fields, in brackets, and may itself hold spaces and brackets.
    return [[name, ...stat.slice(stat.lastIndexOf(')') + 2).split(' ', 4)]];
  } catch {
    return [];
  }
}

function signalAll(pids: readonly number[], signal: NodeJS.Signals): void {
  for (const pid of pids) send(pid, signal);
}

function send(pid: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(pid, signal);
  } catch {
    return false;
  }
}
