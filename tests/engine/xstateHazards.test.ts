// What XState does on its own that would break a durable run. A new version of it that differs shows here.
import { describe, expect, it } from 'vitest';
import { createActor, createMachine } from 'xstate';
import { emptyState } from '../../src/engine/RunState.js';
import { step } from '../../src/engine/step.js';
import { instruction } from '../../src/index.js';
import { createHarness } from '../support/harness.js';
import { collect, thenDo } from '../support/machines.js';

async function failureAfter(action, actors) {
  const run = await createHarness().start(thenDo(action, actors));
  const view = await run.answer();
  expect(view.state).toBe('failed');
  expect((await run.snapshot()).state.root.states).toContain('first');
  return view.last_yield;
}

describe('errors and loops', () => {
  it('fails the run on a throw, with its place, and does not throw it again from a timer', async () => {
    expect(await failureAfter("() => { throw new RangeError('boom'); }")).toMatchObject({
      type: 'RangeError',
      message: 'boom (program1.ts:8)',
    });
    // Vitest fails on an uncaught exception, so give one its turn.
    await new Promise((resolve) => setTimeout(resolve, 5));
  });

  it.each(['undefined', "'text'", 'Object.create(null)'])('fails the run on throw %s', async (thrown) => {
    expect((await failureAfter(`() => { throw ${thrown}; }`)).type).toBe('Error');
  });

  it('stops a loop in user code', async () => {
    expect(await failureAfter('() => { for (;;); }')).toMatchObject({
      type: 'Timeout',
      message: expect.stringContaining('2 seconds'),
    });
  });

  it('refuses process.exit', async () => {
    expect((await failureAfter('() => process.exit(0)')).message).toContain('may not call process.exit');
  });

  it('stops an always loop, even in a child whose parent has an onError', async () => {
    const run = await createHarness().start(({ createMachine }) => {
      const spinning = createMachine({ initial: 'a', states: { a: { always: 'b' }, b: { always: 'a' } } });
      return createMachine({
        initial: 'x',
        states: { x: { invoke: { src: spinning, onError: 'y' } }, y: { type: 'final' } },
      });
    });

    expect(run.first.last_yield).toMatchObject({
      type: 'Runaway',
      message: expect.stringContaining('1,000 microsteps'),
    });
  });

  it('allows a long chain of microsteps that ends', async () => {
    const run = await createHarness().start(({ createMachine, assign }) =>
      createMachine({
        context: { n: 0 },
        initial: 'counting',
        states: {
          counting: {
            always: [
              { guard: ({ context }) => context.n < 990, actions: assign({ n: ({ context }) => context.n + 1 }) },
              'done',
            ],
          },
          done: { type: 'final' },
        },
      }),
    );

    expect(run.first.state).toBe('completed');
  });

  it('stops a loop between actors', async () => {
    const run = await createHarness().start(({ createMachine, sendParent, sendTo }) => {
      const echo = createMachine({ on: { ping: { actions: sendParent({ type: 'pong' }) } } });
      const ping = sendTo('echo', { type: 'ping' });
      return createMachine({ invoke: { id: 'echo', src: echo }, entry: ping, on: { pong: { actions: ping } } });
    });

    expect(['Runaway', 'Timeout']).toContain(run.first.last_yield.type);
  });
});

describe('stalls', () => {
  it('names the state and the fix when onDone returns to its own state, even with a timer set', async () => {
    const run = await createHarness().start(({ createMachine, instruction }) =>
      createMachine({
        initial: 'building',
        states: {
          building: {
            invoke: { src: instruction(), input: { text: 'Build.' }, onDone: 'building' },
            after: { 9000: 'building' },
          },
        },
      }),
    );

    expect((await run.answer()).last_yield).toMatchObject({
      type: 'Stalled',
      message: expect.stringMatching(/"building".*onDone.*reenter: true/),
    });
  });

  it('fails a run that nothing can move', async () => {
    const run = await createHarness().start(({ createMachine }) =>
      createMachine({ initial: 'idle', states: { idle: { on: { undeclared: 'idle' } } } }),
    );

    expect(run.first.last_yield).toMatchObject({ type: 'Stalled', message: expect.stringContaining('"idle"') });
  });

  it('names a src that is not in actors', async () => {
    const run = await createHarness().start(({ createMachine }) =>
      createMachine({ initial: 'a', states: { a: { invoke: { src: 'typo' } } } }),
    );

    expect(run.first.last_yield.message).toMatch(/"a" invokes "typo"/);
  });
});

describe('what cannot be persisted', () => {
  it.each([
    ['new Date()', 'Date'],
    ['new Map()', 'Map'],
    ['new Set()', 'Set'],
    ['NaN', 'NaN'],
    ['1 / 0', 'Infinity'],
    ['1n', 'BigInt'],
    ['undefined', 'undefined'],
    ['() => 1', 'function'],
    ['new (class Cart {})()', 'Cart'],
  ])('fails on %s in the context, naming its path', async (value, what) => {
    const { type, message } = await failureAfter(`assign({ items: () => [{ deep: [${value}] }] })`);

    expect(type).toBe('NotPersistable');
    expect(message).toMatch(new RegExp(`context\\.items\\[0\\]\\.deep\\[0\\] is .*${what}`));
  });

  it('fails on a circular context', async () => {
    const action = 'assign({ items: () => { const list = []; list.push(list); return list; } })';

    expect((await failureAfter(action)).message).toContain('circular');
  });

  it.each([
    ["spawnChild('ask', { input: { text: 'x' } })", /no id.*Give it \{ id \}/],
    ['assign({ child: ({ spawn }) => spawn(createMachine({})) })', /inline.*setup\(\{ actors \}\)/],
    ["spawnChild('listen', { id: 'listener' })", /fromCallback.*effect\(\)/],
  ])('refuses %s, naming the fix', async (action, message) => {
    const listen = "listen: fromCallback(() => { throw new Error('It must not start.'); })";

    expect(await failureAfter(action, listen)).toMatchObject({
      type: 'NotPersistable',
      message: expect.stringMatching(message),
    });
  });

  it.each(['context.items.push(1)', 'context.other = 1', 'delete context.items'])(
    'fails on %s, naming the fix',
    async (change) => {
      expect((await failureAfter(`({ context }) => { ${change}; }`)).message).toMatch(/frozen.*assign\(\)/);
    },
  );

  it('lets a machine change a result in place, and journals it as it was sent', async () => {
    const run = await createHarness().start(thenDo('assign({ items: ({ event }) => event.output.sort() })'));
    await run.answer([2, 1]);

    expect((await run.context()).items).toEqual([1, 2]);
    expect((await run.entries('result'))[0].event.result).toEqual([2, 1]);
  });
});

describe('data that XState takes for an actor', () => {
  const results = [
    { xstate$$type: 1, id: 'x' },
    { sessionId: 1, send: 2, ref: 3 },
    JSON.parse('{"__proto__":{"a":1}}'),
  ];

  it('vanishes in plain XState', () => {
    const machine = createMachine({ context: { results } });
    const snapshot = JSON.parse(JSON.stringify(createActor(machine).getPersistedSnapshot()));

    expect(createActor(machine, { snapshot }).getSnapshot().context.results.slice(0, 2)).toEqual([
      undefined,
      undefined,
    ]);
  });

  it('is kept', async () => {
    const run = await createHarness().start(collect, { steps: 4 });
    for (const result of results) await run.answer(result);

    expect(JSON.stringify((await run.answer(0)).last_yield.summary.results)).toBe(JSON.stringify([...results, 0]));
    expect({}.a).toBeUndefined();
  });

  it('is kept when a whole result with a __proto__ key is assigned', async () => {
    const run = await createHarness().start(thenDo('assign(({ event }) => event.output)'));
    await run.answer(results[2]);

    expect(JSON.stringify((await run.answer()).last_yield.summary)).toBe('{"__proto__":{"a":1},"items":[]}');
  });
});

describe('restoring', () => {
  it('does not fire onSnapshot again', async () => {
    const run = await createHarness().start(({ createMachine, assign, instruction }) =>
      createMachine({
        context: { snapshots: 0 },
        invoke: {
          src: createMachine({}),
          onSnapshot: { actions: assign({ snapshots: ({ context }) => context.snapshots + 1 }) },
        },
        initial: 'asking',
        states: {
          asking: {
            invoke: { src: instruction(), input: { text: 'Again.' }, onDone: { target: 'asking', reenter: true } },
          },
        },
      }),
    );
    await run.answer();
    await run.answer();

    expect(await run.context()).toEqual({ snapshots: 1 });
  });

  const parentOf = (childState, src) =>
    createMachine(
      { invoke: { id: 'child', src: 'child' } },
      {
        actors: {
          child: createMachine(
            { initial: childState, states: { [childState]: { invoke: { id: 'step', src, input: { text: 'Go.' } } } } },
            { actors: { [src]: instruction() } },
          ),
        },
      },
    );
  const started = (root) => step({ root }, emptyState, { type: 'start', params: {} }, 0).state;

  it.each([
    ['a state in a child', parentOf('renamed', 'ask'), /no state "asking"/],
    ['a src', parentOf('asking', 'renamed'), /no instruction named "ask"/],
  ])('notices that %s was renamed', (_, root, message) => {
    const { state } = step({ root }, started(parentOf('asking', 'ask')), { type: 'result', step: 1, result: {} }, 0);

    expect(state.outcome).toMatchObject({ type: 'RestoreFailed', message: expect.stringMatching(message) });
  });

  it('gives the same bytes for the same commands, whatever else the process has spawned', () => {
    const root = createMachine(
      { context: ({ spawn }) => ({ child: spawn('ask', { input: { text: 'Go.' } }) }), after: { 5: {} } },
      { actors: { ask: instruction() } },
    );

    expect(JSON.stringify(started(root))).toBe(JSON.stringify(started(root)));
    expect(started(root).outcome).toBeUndefined();
  });

  it('gives children spawned without an id different ids in different processes', async () => {
    const harness = createHarness();
    const spawn =
      "assign({ items: ({ context, spawn }) => [...context.items, spawn('ask', { input: { text: 'Child.' } })] })";
    harness.program('spawning', thenDo(spawn).replace("initial: 'first',", `entry: ${spawn}, initial: 'first',`));
    const { instance_id, also_pending } = await harness.json(['start', 'spawning']);
    const view = await harness.json(['next', instance_id, '--step', `${also_pending[0].step_no}`, '--result', '{}']);

    expect([view.last_yield, ...view.also_pending].map(({ text }) => text)).toEqual(['Child.', 'Child.', 'Second.']);
  });
});
