// A service keeps a run's actors between its steps. Whatever a program does, that must not show in the run.
import { expect, it } from 'vitest';
import {
  assign,
  createActor,
  createMachine,
  emit,
  enqueueActions,
  fromTransition,
  sendTo,
  setup,
  spawnChild,
} from 'xstate';
import { emptyState } from '../../src/engine/RunState.js';
import { step } from '../../src/engine/step.js';
import { instruction } from '../../src/index.js';

const askAgain = (actions) => ({
  src: 'ask',
  input: { text: 'Go on.' },
  onDone: { target: 'asking', reenter: true, actions },
});

/** Asks again and again. `onDone` are the actions of each answer. */
function asking({ onDone = [], entry = [], actors = {}, context = {}, on = {} }) {
  return setup({ actors: { ask: instruction(), ...actors } }).createMachine({
    context: () => ({ seen: [], ...context }),
    entry,
    on,
    initial: 'asking',
    states: {
      asking: {
        invoke: askAgain(onDone),
      },
    },
  });
}

const noting = (see) => assign({ seen: (scope) => [...scope.context.seen, see(scope)] });

/** As for a run that has been here before. */
const keepingFromStart = () => new WeakMap([[emptyState, null]]);

function play(root, kept, between = () => {}) {
  const machines = { root };
  const played = [step(machines, emptyState, { type: 'start', params: {} }, 0, kept)];
  for (let number = 1; number <= 4 && !played.at(-1).state.outcome; number++) {
    between();
    played.push(step(machines, played.at(-1).state, { type: 'result', step: number, result: {} }, number, kept));
  }
  return JSON.stringify(played);
}

it('serves the next result with the same actors, and only on the state that they were left in', () => {
  const selves = [];
  const machines = { root: asking({ onDone: [({ self }) => selves.push(self), noting(({ event }) => event.output)] }) };
  const kept = keepingFromStart();
  const answer = ({ state }, result) =>
    step(machines, state, { type: 'result', step: state.lastStep, result }, 0, kept);

  const first = answer(step(machines, emptyState, { type: 'start', params: {} }, 0, kept), 'a');
  const [lost, again] = [answer(first, 'never stored'), answer(first, 'b')];

  expect(selves.map((self) => selves.indexOf(self))).toEqual([0, 0, 2]);
  expect([lost, again].map(({ state }) => state.root.context.seen)).toEqual([
    ['a', 'never stored'],
    ['a', 'b'],
  ]);
});

it('keeps no actors for a run that has come by only once', () => {
  const [machines, kept] = [{ root: asking({}) }, new WeakMap()];
  const started = step(machines, emptyState, { type: 'start', params: {} }, 0, kept).state;
  const keptAtFirst = kept.get(started);
  const answered = step(machines, started, { type: 'result', step: 1, result: {} }, 0, kept).state;

  expect([keptAtFirst, kept.get(answered)?.root.id]).toEqual([null, 'root']);
});

const echo = createMachine({
  context: { pings: 0 },
  on: { ping: { actions: [emit({ type: 'pong' }), assign({ pings: ({ context }) => context.pings + 1 })] } },
});
const spawnEcho = (options) => enqueueActions(({ enqueue }) => enqueue.spawnChild('echo', { id: 'echo', ...options }));
const listening = (listen) =>
  asking({
    actors: { echo },
    entry: spawnEcho(),
    on: { heard: { actions: noting(() => 'heard') } },
    onDone: [
      ({ self }) => listen(self.getSnapshot().children.echo, () => self.send({ type: 'heard' })),
      sendTo('echo', { type: 'ping' }),
    ],
  });

const programs = {
  'holds what JSON drops': asking({
    onDone: [noting(({ context }) => Object.keys(context)), assign({ gone: undefined })],
  }),
  'changes its context in place': asking({
    onDone: [({ context }) => context.made?.list.push(1), assign({ made: () => ({ list: [], gone: undefined }) })],
  }),
  'reads session ids': asking({
    onDone: noting(({ self }) => Object.values(self.getSnapshot().children).map(({ sessionId }) => sessionId)),
  }),
  'subscribes to a child': listening((child, hear) => child.subscribe(hear)),
  'listens to what a child emits': listening((child, hear) => child.on('pong', hear)),
  'loses a child that has a systemId': asking({
    actors: { echo },
    entry: [spawnEcho({ systemId: 'lost' }), spawnEcho()],
    onDone: noting(({ system }) => system.get('lost') !== undefined),
  }),
  'lists systemIds that were not given in the order of the tree': asking({
    actors: {
      echo,
      nest: setup({ actors: { echo } }).createMachine({ on: { fill: { actions: spawnEcho({ systemId: 'late' }) } } }),
    },
    entry: [spawnChild('nest', { id: 'nest' }), spawnEcho({ systemId: 'early' }), sendTo('nest', { type: 'fill' })],
    onDone: noting(({ system }) => Object.keys(system.getAll())),
  }),
  'reads the tags of parallel states': setup({ actors: { ask: instruction() } }).createMachine({
    context: { seen: [] },
    type: 'parallel',
    states: {
      one: {
        tags: 'outer',
        initial: 'asking',
        states: { asking: { tags: 'inner', invoke: askAgain(noting(({ self }) => [...self.getSnapshot().tags])) } },
      },
      other: { tags: 'beside' },
    },
  }),
  'has logic that restores itself': asking({
    actors: {
      echo: {
        ...fromTransition((count) => count, 0),
        restoreSnapshot: (stored) => ({ ...stored, context: stored.context + 1 }),
      },
    },
    entry: spawnEcho(),
  }),
};

it.each(Object.keys(programs))('gives the same bytes as restored actors to a program that %s', (name) => {
  expect(play(programs[name], keepingFromStart())).toBe(play(programs[name], undefined));
});

it('is not misled by code that reaches the actors between two steps', () => {
  let held = null;
  const root = asking({
    entry: ({ self }) => {
      held = self;
    },
    on: { late: { actions: noting(() => 'late') } },
  });
  const undisturbed = play(root, undefined);

  expect(play(root, keepingFromStart(), () => held.send({ type: 'late' }))).toBe(undisturbed);
  expect(play(root, keepingFromStart(), () => held.stop())).toBe(undisturbed);
});

it("follows XState through a parallel state's history, which leaves gaps in its list of active states", () => {
  const toHistory = { target: '#history', reenter: true };
  const inner = {
    initial: 'leaf',
    states: { leaf: {}, back: { id: 'back', type: 'history' } },
    on: { a: toHistory, c: '#history' },
  };
  const first = { on: { a: { target: '#back', reenter: true }, c: 'first' } };
  const root = createMachine({
    meta: { events: { a: {}, b: {}, c: {} } },
    type: 'parallel',
    states: {
      top: {
        type: 'parallel',
        on: { b: '#history' },
        states: { region: { initial: 'first', states: { first, inner } }, history: { id: 'history', type: 'history' } },
      },
      other: {},
    },
  });

  for (const kept of [keepingFromStart(), undefined]) {
    const plain = createActor(root).start();
    let { state } = step({ root }, emptyState, { type: 'start', params: {} }, 0, kept);
    for (const event of 'abcccbaaac') {
      plain.send({ type: event });
      state = step({ root }, state, { type: 'event', event }, 0, kept).state;
      expect(state.root.states).toEqual(plain.getSnapshot()._nodes.map(({ path }) => path.join('.')));
    }
  }
});
