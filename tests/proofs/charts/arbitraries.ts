// Charts and scripts as plain data. A `pick` is an index that wraps round, so every value stays valid as it shrinks.
import fc from 'fast-check';

export const outsideEvents = ['go', 'back', 'poke'];

const pick = fc.nat({ max: 59 });
const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const oneOf = (...values) => fc.constantFrom(...values);
const record = (fields) => fc.record(fields, { noNullPrototype: true });
const list = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength, size: 'max' });
const oneIn = (count, arbitrary) => weighted([count - 1, fc.constant(null)], [1, arbitrary]);
const of = (type, fields = {}) => record({ type: fc.constant(type), ...fields });

const delay = oneOf(0, 10, 10, 20, 30, 'fixed', 'computed');
const timerId = oneOf('first', 'second');
const message = { event: oneOf('ping', 'pong'), delay: oneIn(2, delay), id: oneIn(2, timerId) };
const actor = record({
  src: oneOf('ask', 'ask', 'child0', 'child0', 'child1', 'fanOut', 'fanOut', 'counter'),
  isWatched: fc.boolean(),
  greeting: oneIn(2, record(message)),
});

const action = weighted(
  [8, of('raise', message)],
  [24, of('send', { ...message, to: oneOf('parent', 'parent', 'kid', 'peer', 'system'), pick })],
  [8, of('cancel', { id: timerId })],
  [9, of('spawn', { actor, hasSystemId: fc.boolean(), as: oneOf('named', 'anonymous', 'action') })],
  [6, of('stop', { by: oneOf('ref', 'ref', 'id') })],
  [4, of('peek')],
  [1, of('throw', { pick })],
);
const actions = list(action, 0, 2);

const transition = record({
  to: oneOf('sibling', 'sibling', 'sibling', 'last', 'any', 'history', 'nowhere'),
  pick,
  reenter: fc.boolean(),
  guard: oneIn(4, oneOf(2, 3)),
  actions: list(action, 0, 1),
});
const handlers = (events, most) => list(record({ event: oneOf(...events), transition }), 0, most);

const invoke = record({
  actor,
  // Seldom, since XState throws when a machine enters such a state twice as it starts.
  hasSystemId: oneIn(10, fc.constant(true)),
  onDone: transition,
  onError: weighted([3, transition], [1, fc.constant(null)]),
});

const behaviour = {
  entry: actions,
  exit: list(action, 0, 1),
  on: handlers([...outsideEvents, 'ping', 'pong'], 3),
  always: oneIn(6, transition),
  after: oneIn(2, record({ delay, transition })),
  invoke: oneIn(2, invoke),
};
const final = of('final', { entry: actions });

// Few random states last until their actor ends, and few regions end at all, so some are made to.
const calm = { entry: list(action, 0, 1), exit: fc.constant([]), on: handlers(['ping', 'pong'], 1) };
const atomic = weighted([3, of('atomic', behaviour)], [1, of('atomic', { ...calm, invoke })]);
const toEnd = fc.constant({ to: 'last', pick: 0, reenter: false, guard: null, actions: [] });
const beforeEnd = weighted(
  [1, of('atomic', { ...calm, after: record({ delay, transition: toEnd }) })],
  [1, of('atomic', { ...calm, invoke: record({ actor: fc.constant({ src: 'ask' }), onDone: toEnd }) })],
);
const shortRegion = of('compound', { ...calm, states: fc.tuple(beforeEnd, final) });
const shortParallel = of('parallel', { ...calm, onDone: transition, states: list(shortRegion, 2, 2) });

function parent(depth) {
  const inner = depth > 0 && parent(depth - 1);
  const state = inner ? weighted([5, atomic], [3, inner.any], [2, shortParallel]) : atomic;
  const shared = { ...behaviour, history: oneOf(null, 'shallow', 'deep'), onDone: transition };
  const states = fc.tuple(list(state, 1, 3), oneIn(2, final)).map(([some, last]) => (last ? [...some, last] : some));
  const compound = of('compound', { ...shared, states });
  const parallel = inner && of('parallel', { ...shared, states: list(inner.compound, 2, 2) });
  return { compound, any: parallel ? weighted([2, compound], [1, parallel]) : compound };
}

function machine(depth, levels) {
  const isTop = depth === 2;
  return record({
    root: isTop ? parent(depth).any : weighted([2, parent(depth).any], [1, shortRegion]),
    // Which children's errors the machine survives. A run that fails early shows little.
    catches: isTop ? oneOf('*', '*', '*', 'named') : oneOf('*', 'named', 'named'),
    fanOut: record({
      each: oneOf('ask', 'ask', 'child0'),
      items: oneOf(0, 2, 3),
      concurrency: oneOf(1, 2),
      onItemError: oneOf('fail', 'fail', 'collect'),
    }),
    children: levels > 0 ? list(machine(isTop ? 1 : 0, levels - 1), 1, isTop ? 2 : 1) : fc.constant([]),
  });
}

const move = weighted(
  [4, of('event', { event: oneOf(...outsideEvents), data: pick })],
  [4, of('result', { pick })],
  [2, of('error', { pick })],
  [3, of('wait', { ms: oneOf(5, 10, 10, 20, 100) })],
);

export const charts = machine(2, 3);
export const scripts = list(move, 8, 16);
