import { allNodes, pendingWork } from '../../src/engine/pendingWork.js';
import { step } from '../../src/engine/step.js';

const MOST_TOSSES = 5;

/** A guard's source of answers: those of a script, and then false. */
export function createCoin() {
  const coin = { script: [], tosses: 0, toss: () => coin.script[coin.tosses++] ?? false };
  return coin;
}

/** Runs a machine on the real engine with every command and every answer of its guards, breadth first. */
export function bruteForce(machine, coin, mostSteps) {
  const visited = new Set();
  let steps = 0;
  const seen = new Set();
  const queue = [{ serial: 0, lastStep: 0, timers: [], awaited: {} }];
  for (const state of queue) {
    if (steps > mostSteps) return { isBypassed: false, isComplete: false, visited };
    for (const command of commandsFor(state)) {
      const scripts = [[]];
      for (const script of scripts) {
        if (steps > mostSteps) break;
        Object.assign(coin, { script, tosses: 0 });
        const next = step({ root: machine }, state, command, 0).state;
        // A loop of `always` costs a thousand microsteps each time.
        steps += next.outcome?.type === 'Runaway' ? 75 : 1;
        for (let index = script.length; index < Math.min(coin.tosses, MOST_TOSSES); index++) {
          scripts.push([...script, ...Array(index - script.length).fill(false), true]);
        }
        if (next.outcome?.type === 'RequirementNotMet') return { isBypassed: true, isComplete: true, visited };
        for (const path of next.root?.states ?? []) visited.add(path);
        if (next.outcome || seen.has(keyOf(next))) continue;
        seen.add(keyOf(next));
        queue.push(next);
      }
    }
  }
  return { isBypassed: false, isComplete: steps <= mostSteps, visited };
}

function commandsFor(state) {
  if (!state.root) return [{ type: 'start', params: {} }];
  return [
    ...pendingWork(state).flatMap(({ node: { ticket } }) => [
      { type: 'result', step: ticket.step, result: {} },
      { type: 'error', step: ticket.step, error: 'No.' },
    ]),
    ...state.timers.map(({ id }) => ({ type: 'timer', id })),
    { type: 'event', event: 'GO' },
  ];
}

function keyOf(state) {
  const { states, history, trail } = state.root;
  const nodes = allNodes(state).map(({ path, node }) => `${path} ${node.kind} ${node.status}`);
  return JSON.stringify([states, history, trail, nodes.sort(), state.timers.map(({ event }) => event.type).sort()]);
}
