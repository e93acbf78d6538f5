import { and, createMachine, enqueueActions, not, raise, sendParent, stateIn } from 'xstate';
import { instruction } from '../../src/index.js';

const step = instruction();
const input = { text: 'Work.' };
const child = (onDone) =>
  createMachine({
    initial: 'asking',
    states: {
      asking: { invoke: { src: step, input, onDone, onError: 'failed' } },
      done: { type: 'final' },
      failed: { type: 'final', tags: 'abort' },
    },
  });
const actors = {
  step,
  quiet: child('done'),
  talking: child({ target: 'done', actions: sendParent({ type: 'SENT' }) }),
};

/** A seeded chart with one gate. Each of its guards asks `toss`, so that a test can try both answers. */
export function randomChart(seed, toss) {
  let state = seed * 2654435761;
  const random = () => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), state | 1);
    return (Math.imul(mixed ^ (mixed >>> 13), 0x85ebca6b) >>> 0) / 2 ** 32;
  };
  const chance = (odds) => random() < odds;
  const pick = (list) => list[Math.floor(random() * list.length)];
  const nodes = [];

  function grow(depth, parent, type) {
    const config = { id: `s${nodes.length}`, type };
    const node = { config, parent, children: [] };
    nodes.push(node);
    if (type !== 'compound' && type !== 'parallel') return node;
    const count = type === 'parallel' ? 2 : 2 + Math.floor(random() * 2);
    const kind = () => (depth < 2 && chance(0.4) ? pick(['compound', 'parallel', 'parallel']) : 'atomic');
    while (node.children.length < count)
      node.children.push(grow(depth + 1, node, type === 'parallel' ? 'compound' : kind()));
    if (type === 'compound' && chance(0.7)) node.children.push(grow(depth + 1, node, 'final'));
    if (parent && chance(0.25)) node.children.push(grow(depth + 1, node, 'history'));
    config.states = Object.fromEntries(node.children.map((one) => [one.config.id, one.config]));
    if (type === 'compound') config.initial = node.children[0].config.id;
    return node;
  }

  const root = grow(0, undefined, chance(0.15) ? 'parallel' : 'compound');
  const others = nodes.slice(1);
  const real = others.filter(({ config }) => config.type !== 'history');
  const inState = () => stateIn(`#${pick(real).config.id}`);
  const action = () =>
    pick([
      raise({ type: 'RAISED' }),
      raise({ type: 'RAISED' }),
      raise({ type: 'SENT' }, { delay: 5 }),
      enqueueActions(({ enqueue }) => enqueue.raise({ type: 'RAISED' })),
    ]);
  function transition(node, guarded = chance(0.25)) {
    const siblings = node.parent.children;
    const next = siblings[(siblings.indexOf(node) + 1) % siblings.length];
    const target = chance(0.65) && node.parent.config.type === 'compound' ? next : pick(others);
    return {
      target: chance(0.05) ? undefined : `#${target.config.id}`,
      reenter: target === node || chance(0.1),
      guard: guarded ? pick([toss, toss, toss, inState(), and([not(inState()), toss])]) : undefined,
      actions: chance(0.08) ? action() : undefined,
    };
  }
  const transitions = (node) => (chance(0.2) ? [transition(node, true), transition(node)] : transition(node));

  for (const node of others) {
    const { config } = node;
    if (config.type === 'history') config.history = pick(['shallow', 'deep']);
    if (config.type === 'history' || config.type === 'final') continue;
    const invoke = () => ({
      src: chance(0.85) ? 'step' : pick(['quiet', 'talking']),
      input,
      onDone: transitions(node),
      onError: chance(0.3) ? transitions(node) : undefined,
    });
    if (chance(config.type === 'atomic' ? 0.8 : 0.08)) config.invoke = chance(0.08) ? [invoke(), invoke()] : invoke();
    if (config.type !== 'atomic' && node.parent.config.type === 'compound') config.onDone = transitions(node);
    if (chance(config.invoke || config.states ? 0.2 : 0.9))
      config.on = { [pick(['GO', 'GO', 'RAISED', 'SENT', 'NEVER', '*'])]: transitions(node) };
    if (chance(0.08)) config.after = { 1000: transitions(node) };
    if (chance(0.08)) config.always = transition(node, chance(0.8));
    if (chance(0.04)) config[pick(['entry', 'exit'])] = action();
  }

  const steps = others.filter(({ config }) => config.invoke);
  if (steps.length === 0) return undefined;
  const required = pick(steps.slice(0, chance(0.6) ? 1 : 3));
  const later = real.filter((node) => nodes.indexOf(node) > nodes.indexOf(required));
  // A gate just behind its step is where the safe and the nearly safe charts are.
  const targets = [required.config.invoke].flat().flatMap(({ onDone }) => [onDone].flat().map(({ target }) => target));
  const behind = real.filter((node) => node !== required && targets.includes(`#${node.config.id}`));
  const gate = pick([chance(0.85) ? behind : [], later, real].find((list) => list.length > 0)).config;
  gate.meta = {
    requires: [{ step: `#${required.config.id}`, since: chance(0.5) ? `#${pick(real).config.id}` : undefined }],
  };
  return { machine: createMachine({ ...root.config, meta: { events: { GO: {} } } }, { actors }), gate: gate.id };
}
