import { execFileSync } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { packageFolder } from '../src/project/installation.js';
import { type Compared, median } from './measure.js';

const TURNS = 9;

/** Whole hook processes at their dearest, in turns with a bare Node: each reads an open run, and must name it. */
export function measureHook(root: string, event: 'stop' | 'session-start'): Compared {
  const folder = mkdtempSync(join(root, 'hook-'));
  const launcher = join(packageFolder, 'bin', 'stepchart.js');
  const options = { cwd: folder, env: { HOME: folder, CLAUDE_CODE_SESSION_ID: 'bench' }, encoding: 'utf8' } as const;
  const timed = (args: string[], input?: string): [ms: number, output: string] => {
    const began = performance.now();
    const output = execFileSync(process.execPath, args, { ...options, input });
    return [performance.now() - began, output];
  };
  const turns = Array.from({ length: TURNS }, () => {
    const id = JSON.parse(timed([launcher, 'start', 'hello', '--json'])[1]).instance_id;
    const [baseMs] = timed(['-e', '']);
    const [ms, output] = timed([launcher, 'hook', event], JSON.stringify({ session_id: 'bench', source: 'compact' }));
    if (!output.includes(id)) throw new Error(`hook ${event} did not name run ${id}.`);
    return { ms, baseMs };
  });
  return { ms: median(turns.map(({ ms }) => ms)), baseMs: median(turns.map(({ baseMs }) => baseMs)) };
}
