import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ProcessPool } from '../../src/runs/effects/ProcessPool.js';
import { runFunction } from '../../src/runs/effects/process/runFunction.js';
import { testStore } from '../support/stores.js';
import { siteOn } from './cluster/siteOn.js';
import { playTour } from './faults/playTour.js';

const pool = new ProcessPool();
/** For the many reads, which would take minutes with real commands. */
const inProcess = {
  perform: async (job, signal) => (job.kind === 'function' ? runFunction(job, signal) : { output: { exitCode: 0 } }),
};

const site = siteOn(testStore, 'faults');
const baseline = {};
beforeAll(async () => Object.assign(baseline, await playTour(site, pool)));
afterAll(() => pool.close());

it('takes every kind of step, and makes every kind of write, when nothing goes wrong', () => {
  expect(baseline.notes).toEqual([
    { answer: 'draft' },
    'tested',
    42,
    9,
    [{ answer: 'a' }, { answer: 'b' }, { answer: 'c' }],
    { answer: 'detour' },
    { note: 'Ship it.', by: 'Ada', choice: null },
    'deployed',
    'cooled',
    'news',
    { answer: 'close' },
  ]);
  expect(baseline.jobs).toEqual(['test', 'double', 'square', 'deploy']);
  expect(new Set(baseline.journals[0].map(([type]) => type))).toEqual(
    new Set(['start', 'refusal', 'result', 'effect', 'program', 'approval', 'timer', 'event']),
  );
  expect(new Set(baseline.calls.filter(({ writes }) => writes).map(({ method }) => method))).toEqual(
    new Set(['commit', 'claimEffect', 'holdEffect']),
  );
});

/** Plays the tour once for each store call of the baseline, with that call going wrong. */
async function* withFaultAtEachCall(fault, when) {
  for (const [at, { method, writes }] of baseline.calls.entries()) {
    const place = `${fault} ${when} call ${at}, ${method}`;
    const tour = await playTour(site, writes ? pool : inProcess, { at, fault, when }).catch((cause) => {
      throw new Error(`${place}: ${cause.message}`, { cause });
    });
    expect(tour.calls[at], place).toEqual({ method, writes });
    expect(tour.hasStruck, place).toBe(true);
    yield { ...tour, place };
  }
}

describe.each(['before', 'after'])('%s each store call takes effect', (when) => {
  it('a failure changes nothing about how the run ends, and no effect runs again', async () => {
    for await (const { notes, journals, jobs, place } of withFaultAtEachCall('failure', when)) {
      expect(notes, place).toEqual(baseline.notes);
      expect(journals, place).toEqual(baseline.journals);
      expect(jobs, place).toEqual(baseline.jobs);
    }
  });

  it('a crash changes nothing either, except that a command which it cuts off ends as interrupted', async () => {
    const interrupted = baseline.notes.map((note) => (note === 'deployed' ? 'interrupted' : note));
    const met = new Set();
    for await (const { notes, journals, jobs, wasDeployCutOff, place } of withFaultAtEachCall('crash', when)) {
      expect(notes, place).toEqual(wasDeployCutOff ? interrupted : baseline.notes);
      expect(journals, place).toEqual(baseline.journals);
      expect(jobs.filter((job) => job === 'deploy').length, place).toBeLessThanOrEqual(1);
      if (wasDeployCutOff) met.add('interrupted');
      for (const job of jobs.filter((name, index) => jobs.indexOf(name) < index)) met.add(`${job} again`);
    }

    expect(met).toEqual(new Set(['interrupted', 'test again', 'double again', 'square again']));
  });
});
