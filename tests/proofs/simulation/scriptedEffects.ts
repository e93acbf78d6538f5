import { sleep } from '../../../src/runs/Clock.js';

const DURATIONS_MS = [0, 0, 5, 30, 30, 100, 100, 300, 300, 300, 700, 700, 1200, 1200, 2500];
/** Outlasts a lease, so it is safe only while that is renewed. */
const LONGEST_MS = 11_000;

/** Stands in for the processes that do effects, and checks how often each is started. */
export function scriptedEffects({ random, scheduler, storm, tokens, count }) {
  /** The programs give each effect of a seed a label of its own. */
  const started = new Set();

  function noteStart(label) {
    scheduler.note('starts', label);
    if (!started.has(label)) return;
    count('effect started again');
    if (label.startsWith('once ')) scheduler.fail(new Error(`"${label}" has no rerun, and was started twice.`));
    if (!storm.hasDisturbed) scheduler.fail(new Error(`"${label}" was started again, though nothing had cut it off.`));
  }

  return async function perform(job, signal) {
    const label = job.kind === 'command' ? job.stdin : job.input;
    noteStart(label);
    started.add(label);
    await sleep(scheduler, random.chance(0.01) ? LONGEST_MS : random.pick(DURATIONS_MS), signal);
    if (signal.aborted) {
      count('effect cancelled');
      await scheduler.sleep(random.pick([0, 20, 1500]));
      return {};
    }
    if (storm.strikes('kill', 0.1)) {
      count('effect killed');
      return { error: { message: 'Killed.', reason: 'interrupted' }, killed: true };
    }
    const token = tokens.issue();
    if (random.chance(0.15)) return { error: { message: token, reason: job.kind === 'command' ? 'exit' : 'threw' } };
    return { output: job.kind === 'command' ? { exitCode: 0, stdout: token, stderr: '' } : token };
  };
}
