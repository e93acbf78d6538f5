import { expect, it } from 'vitest';
import { analyse } from '../../src/analysis/analyse.js';
import { statePath, statesOf } from '../../src/steps/chart.js';
import { sized } from '../support/sized.js';
import { bruteForce, createCoin } from './bruteForce.js';
import { randomChart } from './randomChart.js';

const CHARTS = Number(process.env.CHARTS ?? sized({ quick: 55, long: 150 }));

it('never calls a gate safe that the engine can be led round, nor a state unreachable that it enters', () => {
  const tally = {
    bypassable: 0,
    provedAndEntered: 0,
    provedAndNeverEntered: 0,
    falseAlarms: 0,
    notProved: 0,
    undecided: 0,
  };
  const wrong = [];
  for (let seed = 1; seed <= CHARTS; seed++) {
    const coin = createCoin();
    const chart = randomChart(seed, coin.toss);
    if (!chart) continue;
    const issues = analyse(chart.machine, { checks: [], programs: new Map() });
    const verdict = issues.find(({ code }) => code.startsWith('Gate'))?.code;
    const { isBypassed, isComplete, visited } = bruteForce(chart.machine, coin, 150);
    const [gate] = [...statesOf(chart.machine)].find(([, { id }]) => id === chart.gate);

    if (isBypassed && !verdict) wrong.push(`seed ${seed}: the gate`);
    for (const { code, state } of issues) {
      if (code === 'UnreachableState' && visited.has(statePath(state))) wrong.push(`seed ${seed}: ${state.id}`);
    }
    if (verdict === 'GateNotProved') tally.notProved++;
    else if (isBypassed) tally.bypassable++;
    else if (verdict) tally[isComplete ? 'falseAlarms' : 'undecided']++;
    else tally[visited.has(gate) ? 'provedAndEntered' : 'provedAndNeverEntered']++;
  }

  console.info(tally);
  expect(wrong).toEqual([]);
  expect(tally.bypassable).toBeGreaterThan(CHARTS / 6);
  expect(tally.provedAndEntered).toBeGreaterThan(CHARTS / 10);
  expect(tally.falseAlarms + tally.notProved).toBeLessThan(CHARTS / 10);
});
