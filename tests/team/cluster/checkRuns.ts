import { expect } from 'vitest';
import { history } from '../../../src/runs/journal/readJournal.js';
import { verify } from '../../../src/runs/journal/verify.js';
import { NAP_MS } from './relay.js';

const KEYS = ['build', 'confirm', 'cool', 'delay', 'file', 'left', 'right', 'ship', 'sweep'];

/** Holds the database against what the clients wrote down and what the effects did. Gives counts of what was met. */
export async function checkRuns(service, { starts, results, summaries }, doneText) {
  const done = doneText.split('\n').map((line) => line.split(' '));
  const { runs } = await service.store.listRuns({ limit: starts.size + 1 });
  const met = {
    runs: runs.length,
    unacknowledgedStarts: 0,
    unacknowledgedResults: 0,
    repeatedEffects: 0,
    interrupted: 0,
  };
  const names = new Set();

  for (const { id, status } of runs) {
    expect([status, await verify(service, id)]).toMatchObject(['completed', { ok: true }]);
    const entries = await history(service, id);
    const { name } = entries[0].event.params;
    const { host, id: acknowledged } = starts.get(name);
    expect([names.has(name), acknowledged ?? id], `the start of ${name}`).toEqual([false, id]);
    names.add(name);
    if (!acknowledged) met.unacknowledgedStarts++;

    const summary = summaries.get(id);
    const kept = Object.fromEntries(summary);
    expect(summary.map(([key]) => key).sort(), `what ${id} applied`).toEqual(KEYS);
    expect(
      entries
        .map(({ type }) => type)
        .sort()
        .join(' '),
      `the journal of ${id}`,
    ).toBe('effect effect effect effect result result result start timer timer');

    for (const text of ['left', 'right', 'confirm']) {
      const sent = results.filter((one) => one.id === id && one.text === text);
      const taken = sent.find(({ result }) => result === kept[text]);
      const others = sent.filter((one) => one !== taken).map(({ fate }) => fate);
      expect(taken?.fate, `${text} of ${id}`).toMatch(/^(acknowledged|unknown)$/);
      expect(others, `${text} of ${id}`).not.toContain('acknowledged');
      if (taken.fate === 'unknown') met.unacknowledgedResults++;
    }

    const timers = entries.filter(({ type }) => type === 'timer');
    expect(timers[0].event.id).not.toBe(timers[1].event.id);
    // An entry is stamped a moment after its step, so only the run's start is sure to lie before a timer's.
    const { startedAt } = await service.ledger.readRow(id);
    expect(timers.map(({ at }, index) => Date.parse(at) - Date.parse(startedAt) >= NAP_MS * (index + 1))).toEqual([
      true,
      true,
    ]);

    const lines = done.filter(([run]) => run === name);
    const times = (key) => lines.filter(([, what]) => what === key).length;
    expect(new Set(lines.map(([, , where]) => where)), `the hosts that worked for ${id}`).toEqual(new Set([host]));
    expect([`shipped 1`, 'interrupted 0', 'interrupted 1']).toContain(`${kept.ship} ${times('ship')}`);
    if (kept.ship === 'interrupted') met.interrupted++;
    for (const key of ['build', 'file', 'sweep']) {
      expect([kept[key], times(key) > 0], `${key} of ${id}`).toEqual([host, true]);
      met.repeatedEffects += times(key) - 1;
    }
    expect(await service.store.listEffects(id)).toEqual([]);
  }
  expect(
    [...starts].filter(([name, { id }]) => id && !names.has(name)),
    'acknowledged starts that are lost',
  ).toEqual([]);
  return met;
}
