import { describe, expect, it } from 'vitest';
import { assign } from 'xstate';
import { effect, fanOut, instruction, program } from '../../src/index.js';
import { Catalog } from '../../src/programs/Catalog.js';
import { exploreFindings } from '../../src/testing/exploreFindings.js';
import { explore } from '../../src/testing/index.js';
import { createWorld } from '../support/world.js';
import { asking, final, machineOf, objectOf, oneStep } from './programs.js';

const clean = { faults: [], unreachedStates: [], unreachedTransitions: [], unexplored: [] };
const flag = objectOf({ ok: { type: 'boolean' } });
const when = (test, target) => ({ guard: ({ event }) => test(event.output), target });
const ifOk = (target) => when(({ ok }) => ok, target);
const count = assign({ count: ({ context }) => context.count + 1 });
const faultsOf = async (...args) => (await explore(...args)).faults;
const slip = ({ context }) => context.missing.name;

it('takes a way that opens only when a step gives the same result twice', async () => {
  const keep = assign({ last: ({ event }) => JSON.stringify(event.output) });
  const isRepeat = ({ context, event }) => context.last === JSON.stringify(event.output);
  const report = objectOf({ hash: { type: 'string', pattern: '^[0-9a-f]{40}$' } });
  const machine = machineOf({
    trying: asking(report, [
      { guard: isRepeat, target: 'stuck' },
      { target: 'trying', reenter: true, actions: keep },
    ]),
    stuck: final,
  });

  expect(await explore(machine)).toEqual(clean);
});

describe('the faults that exploring finds', () => {
  it('finds a throw, with the smallest params and results that show it', async () => {
    const list = { type: 'array', items: { type: 'string' } };
    const machine = machineOf(
      {
        chatting: asking(flag, [ifOk('listing'), { target: 'chatting', reenter: true }]),
        listing: asking(
          { type: 'object', properties: { files: list, note: { type: 'string' } } },
          {
            target: 'done',
            actions: assign({ count: ({ event }) => event.output.files.length }),
          },
        ),
        done: final,
      },
      { meta: { params: { properties: { list } } } },
    );

    expect(await faultsOf(machine)).toEqual([
      {
        kind: 'throw',
        state: 'listing',
        message: expect.stringMatching(/^TypeError.*length/),
        sequence: ['start with {}', 'answer "chatting" with {"ok":true}', 'answer "listing" with {}'],
      },
    ]);
    expect(await explore(machine, { seed: 7 })).toEqual(await explore(machine, { seed: 7 }));
  });

  it('finds a stall', async () => {
    expect(await faultsOf(machineOf({ a: asking(flag, ifOk('done')), done: final }))).toMatchObject([
      { kind: 'stall', state: 'a', sequence: ['start with {}', 'answer "a" with {"ok":false}'] },
    ]);
  });

  it('finds a gate that a timer gets round', async () => {
    const machine = machineOf({
      testing: { invoke: { src: 'run', input: { check: 'test' }, onDone: 'shipped' }, after: { 500: 'shipped' } },
      shipped: { ...final, meta: { requires: ['testing'] } },
    });

    expect(await faultsOf(machine)).toMatchObject([
      { kind: 'gate', state: 'shipped', sequence: ['start with {}', 'wait until the next timer fires'] },
    ]);
  });

  it('finds a throw behind one choice of an approval, and one behind an event', async () => {
    const machine = machineOf(
      {
        choosing: {
          invoke: {
            src: 'signOff',
            input: { text: '?', choices: ['a', 'b', 'c'] },
            onDone: [when(({ choice }) => choice === 'c', 'c'), 'done'],
          },
          on: { poke: { actions: assign({ at: () => new Date(0) }) } },
        },
        c: { entry: slip },
        done: final,
      },
      { meta: { events: { poke: {} } } },
    );

    expect((await faultsOf(machine)).map(({ state, sequence }) => [state, sequence.length]).sort()).toEqual([
      ['c', 2],
      ['choosing', 2],
    ]);
  });

  it.each(['fail', 'collect'])('finds a slip in the item of a fanOut that is set to %s', async (onItemError) => {
    const each = machineOf({ reading: asking(flag, [ifOk('broken'), 'done']), broken: { entry: slip }, done: final });
    const machine = oneStep('all', { items: [1, 2] }, { actors: { all: fanOut({ each, onItemError }) } });

    expect(await faultsOf(machine)).toMatchObject([{ kind: 'throw', state: 'working/broken' }]);
  });

  it('finds a loop that nothing leaves, and the way into it', async () => {
    const machine = machineOf(
      {
        first: asking(flag, [ifOk('done'), 'again']),
        again: asking(objectOf({ text: { type: 'string' } }), 'deciding'),
        deciding: { always: [{ guard: ({ context }) => context.count > 3, target: 'done' }, 'again'] },
        done: final,
      },
      { context: { count: 0 } },
    );

    expect(await faultsOf(machine)).toMatchObject([
      { kind: 'endless', state: 'again', sequence: ['start with {}', 'answer "first" with {"ok":false}'] },
    ]);
  });

  it('finds a loop whose guard waits for a word that the schema lacks', async () => {
    const way = { guard: ({ event }) => event.output.verdict === 'aproved', target: 'done' };
    const verdict = objectOf({ verdict: { enum: ['approved', 'refused'] } });
    const machine = machineOf({ a: asking(verdict, [way, { target: 'a', reenter: true }]), done: final });

    expect(await faultsOf(machine)).toMatchObject([{ kind: 'endless', sequence: ['start with {}'] }]);
  });

  it('catches an endless loop in code', async () => {
    const entry = () => {
      for (;;);
    };

    expect(await faultsOf(machineOf({ a: asking({ const: 0 }, 'b'), b: { entry } }))).toMatchObject([
      { kind: 'throw', state: 'b', message: expect.stringMatching(/^Timeout/) },
    ]);
  });

  it('names the states and transitions never reached, in child machines too', async () => {
    const never = (target) => ({ guard: () => false, target });
    const each = machineOf({ reading: asking(flag, [never('odd'), 'done']), odd: final, done: final });
    const machine = machineOf(
      { all: { invoke: { src: 'all', input: { items: [1] }, onDone: [never('done'), 'done'] } }, done: final },
      { actors: { all: fanOut({ each }) } },
    );

    expect(await explore(machine)).toEqual({
      ...clean,
      unreachedStates: ['all/odd'],
      unreachedTransitions: [
        { state: 'all', transition: 'onDone[0] to "done"' },
        { state: 'all/reading', transition: 'onDone[0] to "odd"' },
      ],
    });
  });

  it('gives check its findings, with the line of a throw', async () => {
    const file = createWorld().program('slip', ({ setup, instruction }) =>
      setup({ actors: { ask: instruction() } }).createMachine({
        initial: 'asking',
        states: {
          asking: { invoke: { src: 'ask', input: { text: '?' }, onDone: { actions: ({ context }) => context.a.b } } },
          done: { type: 'final' },
        },
      }),
    );
    const catalog = new Catalog([]);

    expect(
      await exploreFindings(await catalog.open(file), { catalog, settings: { checks: {} }, seed: 1 }),
    ).toMatchObject([
      {
        severity: 'error',
        code: 'Throws',
        state: 'asking',
        message: expect.stringMatching(/slip\.\w+:\d+.*2\. answer/s),
      },
      { severity: 'warning', code: 'NeverReached', state: 'done' },
    ]);
  });
});

describe('what exploring does not blame on a program', () => {
  const unhandled = (src, input, actors) =>
    machineOf({ a: { invoke: { src, input, onDone: 'done' } }, done: final }, { actors });
  const loopUntil = (schema, guard) =>
    machineOf(
      {
        a: asking(schema, [
          { guard, target: 'done' },
          { target: 'a', reenter: true, actions: count },
        ]),
        done: final,
      },
      { context: { count: 0 } },
    );

  it.each([
    ['run', { argv: ['a'] }],
    ['signOff', { text: '?' }],
    ['counted', { text: '?' }],
    ['all', { items: [{ text: '?' }] }],
    ['nested', { name: 'hello' }],
    ['nested', { name: 'review-rounds' }],
    ['unread', {}],
  ])('an unhandled failure of %s with %j', async (src, input) => {
    const actors = {
      counted: instruction({ schema: flag, maxAttempts: 2 }),
      all: fanOut({ each: instruction() }),
      nested: program(),
      unread: effect({ run: () => expect.unreachable() }),
    };

    expect(await explore(unhandled(src, input, actors), { runs: 40 })).toEqual(clean);
  });

  it('a machine with no final state', async () => {
    expect(await explore(machineOf({ a: asking(flag, 'b'), b: asking(flag, 'a') }), { runs: 20 })).toEqual(clean);
  });

  it.each([
    ['a word', objectOf({ word: { type: 'string' } }), ({ event }) => event.output.word === 'LGTM'],
    ['a number', objectOf({ score: { type: 'integer' } }), ({ event }) => event.output.score === 4711],
    ['a count', flag, ({ context }) => context.count === 150],
  ])('a loop that waits for %s', async (_, schema, guard) => {
    expect(await explore(loopUntil(schema, guard), { runs: 20 })).toEqual(clean);
  });

  it.each([
    [objectOf({ word: { type: 'string' } }), ({ event }) => /^x{7}y$/.test(event.output.word), '`word`'],
    [flag, ({ context }) => context.count > 99_999, 'counting'],
  ])('a loop whose way out it cannot find', async (schema, guard, doubt) => {
    expect(await explore(loopUntil(schema, guard), { runs: 20 })).toMatchObject({
      faults: [],
      unexplored: [{ state: 'a', message: expect.stringContaining(doubt) }],
    });
  });

  it('the result of an effect with neither a schema nor a stub', async () => {
    expect(await explore('docs/examples/audit-docs.ts')).toMatchObject({
      faults: [],
      unexplored: [{ state: 'listing', message: expect.stringContaining('no schema') }],
    });
  });

  it('the output of a command with no stub', async () => {
    const onDone = { target: 'done', actions: assign(({ event }) => JSON.parse(event.output.stdout)) };
    const machine = machineOf({ a: { invoke: { src: 'run', input: { check: 'a' }, onDone } }, done: final });

    expect(await explore(machine)).toMatchObject({ faults: [], unexplored: [{ state: 'a' }] });
    expect(await explore(machine, { commands: { a: { stdout: '{}' } } })).toEqual(clean);
  });

  it('a schema for which it can make no value', async () => {
    const machine = machineOf({ a: asking({ type: 'string', pattern: '^(?=x{9})' }, 'done'), done: final });

    expect(await explore(machine, { runs: 2 })).toMatchObject({
      faults: [],
      unexplored: [{ state: 'a', message: expect.stringContaining('`examples`') }],
    });
  });

  it('the far end of a long chart', async () => {
    const states = Array.from({ length: 80 }, (_, n) => [`s${n}`, asking(flag, [ifOk(`s${n + 1}`), 'out'])]);
    const report = await explore(machineOf({ ...Object.fromEntries(states), s80: final, out: final }));

    expect(report).toEqual(clean);
  });
});
