import { expect, it } from 'vitest';
import { createHarness, minutes } from '../support/harness.js';
import { pure, switchSandbox, writeUserSettings } from './support.js';

const HASH = /\b[0-9a-f]{64}\b/g;

/** Plays a run natively and in the sandbox, and compares the bytes of each state and entry. Gives the last view. */
async function compare(programs, play) {
  const records = [];
  const views = [];
  for (const isOn of [false, true]) {
    switchSandbox(isOn);
    const harness = createHarness();
    writeUserSettings(harness, { checks: { test: [process.execPath, '-p', '"fine"'] } });
    for (const [name, source] of Object.entries(programs)) harness.program(name, source);
    const run = await harness.start('main');
    expect(run.first.ok, run.first.message).toBeUndefined();
    await play(run, harness);
    const entries = await run.entries();
    const states = await harness.withService(({ ledger }) =>
      Promise.all(entries.map(async ({ seq }) => (await ledger.snapshotAt(run.id, seq)).state)),
    );
    const lines = harness.sql('select type, state_before, state_after, detail from journal order by seq');
    expect(Boolean((await run.snapshot()).settings.sandbox)).toBe(isOn);
    expect((await run.verify()).ok).toBe(true);
    records.push([...states, ...lines].map((one) => JSON.stringify(one).replace(HASH, 'hash')));
    views.push(await run.view());
  }
  expect(records[1]).toEqual(records[0]);
  return views[1];
}

const reviewer = ({ setup, instruction, assign, sendParent, raise }) =>
  setup({ actors: { read: instruction({ schema: { type: 'object', required: ['note'] } }) } }).createMachine({
    meta: { events: { nudge: {} } },
    context: ({ input }) => ({ file: input.file, nudges: 0 }),
    entry: raise({ type: 'nudge' }, { delay: 120_000 }),
    on: { nudge: { actions: assign({ nudges: ({ context }) => context.nudges + 1 }) } },
    initial: 'reading',
    states: {
      reading: {
        entry: sendParent({ type: 'begun' }),
        after: { 600000: 'late' },
        invoke: {
          src: 'read',
          input: ({ context }) => ({ text: `Read ${context.file}` }),
          onDone: { target: 'read', actions: assign({ note: ({ event }) => event.output.note }) },
        },
      },
      read: { type: 'final' },
      late: { type: 'final', tags: 'abort', description: 'Too late.' },
    },
    output: ({ context }) => context,
  });

it('gives the same bytes for parallel states, fan-outs, child machines, refusals, timers, checks and approvals', async () => {
  const main = pure(({ setup, fanOut, approval, command, assign, fromTransition, and, not, stateIn, reviewer }) =>
    setup({
      actors: {
        review: fanOut({ each: reviewer, concurrency: 2 }),
        signOff: approval(),
        test: command(),
        counter: fromTransition((count) => count + 1, 0),
      },
      guards: { isQuiet: and([not(() => false), stateIn('testing')]) },
    }).createMachine({
      context: ({ spawn }) => ({ counter: spawn('counter') }),
      initial: 'working',
      states: {
        working: {
          type: 'parallel',
          onDone: 'testing',
          states: {
            reviews: {
              initial: 'open',
              states: {
                open: {
                  invoke: {
                    src: 'review',
                    input: { items: ['a', 'b', 'c'].map((file) => ({ file })) },
                    onDone: { target: 'over', actions: assign({ notes: ({ event }) => event.output }) },
                  },
                },
                over: { type: 'final' },
              },
            },
            consent: {
              initial: 'open',
              states: {
                open: { invoke: { src: 'signOff', input: { text: 'Ship?', choices: ['now'] }, onDone: 'over' } },
                over: { type: 'final' },
              },
            },
          },
        },
        testing: { invoke: { src: 'test', input: { check: 'test' }, onDone: { guard: 'isQuiet', target: 'done' } } },
        done: { type: 'final', meta: { requires: ['testing'] } },
      },
      output: ({ context }) => context.notes.map(({ note = 'none' }) => note),
    }),
  ).replace('...stepchart }', `...stepchart, reviewer: (${reviewer})({ ...xstate, ...stepchart }) }`);
  const odd = JSON.parse(
    '{"__proto__": {"a": 1}, "text": "\\u0000\\ud800 é 😀 \\u2028", "big": 1e21, "small": 5e-324}',
  );

  const view = await compare({ main }, async (run, harness) => {
    await run.answer({ wrong: true }, 1);
    await run.answer({ note: odd }, 2);
    harness.advance(minutes(3));
    await run.answer('{"note": "as text"}', 4);
    await run.approve({ step: 3, choice: 'now' });
    harness.advance(minutes(10));
    await run.view();
  });

  expect(view.last_yield.summary).toEqual(['as text', odd, 'none']);
});

it('gives the same bytes for programs within programs, their events, timers, aborts and errors', async () => {
  const middle = `
meta: { params: { type: object }, events: { skip: { type: object, required: [why] } } }
on: { skip: .skipped }
initial: inner
states:
  inner:
    invoke: { src: program, input: { name: reviewer, params: { file: "{{ params.file | upcase }}" } }, onDone: done }
  done: { type: final }
  skipped: { type: final, tags: abort }
output: { note: "{{ steps.inner.note | append: '!' }}" }
`;
  const main = pure(({ setup, fanOut, program, assign }) =>
    setup({ actors: { all: fanOut({ each: program(), onItemError: 'collect' }) } }).createMachine({
      initial: 'running',
      states: {
        running: {
          after: { 9000000: 'done' },
          invoke: {
            src: 'all',
            input: { items: [{ name: 'first' }] },
            onDone: { target: 'done', actions: assign({ outputs: ({ event }) => event.output }) },
          },
        },
        done: { type: 'final' },
      },
      output: ({ context }) => context.outputs[0],
    }),
  );
  // One after another, since programs that start side by side are pinned in any order.
  const first = pure(({ setup, program, assign }) =>
    setup({ actors: { run: program() } }).createMachine({
      context: { ends: [] },
      initial: 'running',
      states: {
        running: {
          always: { guard: ({ context }) => context.ends.length === 6, target: 'done' },
          invoke: {
            src: 'run',
            input: ({ context }) => ({
              name: ['middle', 'middle', 'middle', 'reviewer', 'throws', 'hello'][context.ends.length] ?? 'none',
              params: { file: 'a' },
            }),
            ...Object.fromEntries(
              ['onDone', 'onError'].map((key) => [
                key,
                {
                  target: 'running',
                  reenter: true,
                  actions: assign({ ends: ({ context, event }) => [...context.ends, event.output ?? event.error] }),
                },
              ]),
            ),
          },
        },
        done: { type: 'final' },
      },
      output: ({ context }) => context.ends,
    }),
  );
  const throws = pure(({ createMachine }) =>
    createMachine({
      entry() {
        throw new Error('No.');
      },
    }),
  );

  const programs = { main, first, 'middle.yaml': middle, reviewer: pure(reviewer), throws };
  const view = await compare(programs, async (run, harness) => {
    await run.send('nudge');
    expect(await run.send('skip', {})).toMatchObject({ error: 'InvalidArgument' });
    expect((await run.send('other')).message).toContain('It takes "skip", "nudge"');
    await run.answer({});
    harness.advance(minutes(3));
    await run.answer({ note: 'one' });
    await run.send('skip', { why: 'no time' });
    harness.advance(minutes(10));
    await run.view();
    await run.giveUp('I cannot.');
    await run.answer({ message: 'Hello' });
  });

  expect(view.last_yield.summary).toMatchObject([
    { note: 'one!' },
    { reason: 'aborted' },
    { reason: 'failed' },
    { message: 'Program "reviewer" failed: I cannot.' },
    { message: 'Program "throws" failed: No.' },
    { greeted_count: 1 },
  ]);
});

it.each([
  ['a stall', `onDone: 'resting'`, 'Stalled'],
  ['a gate', `onDone: 'gated'`, 'RequirementNotMet'],
  ['a throw, with its place', `onDone: { actions() { throw new RangeError('No.'); } }`, 'RangeError'],
])('fails in the same words on %s', async (_, onDone, type) => {
  const main = pure(`({ setup, instruction }) => setup({ actors: { ask: instruction() } }).createMachine({
    initial: 'asking',
    states: {
      asking: { invoke: { src: 'ask', input: { text: 'Go?' }, ${onDone} } },
      resting: {},
      other: { invoke: { src: 'ask', input: { text: 'Other?' } } },
      gated: { type: 'final', meta: { requires: ['other'] } },
    },
  })`);

  expect((await compare({ main }, (run) => run.answer())).last_yield.type).toBe(type);
});

it('renders the filters of a chart that need more than the language', async () => {
  const chart = `
initial: done
states: { done: { type: final } }
output:
  dates: "{{ '2020-03-05T10:00:00Z' | date: '%c %B', 'Asia/Tokyo' }} {{ 0 | date_to_long_string: 'ordinal' }} {{ nil | date }}"
  bytes: "{{ 'é' | base64_encode }} {{ 'w6k=' | base64_decode }} {{ 'é' | sha256 | slice: 0, 8 }}"
`;

  expect((await compare({ 'main.yaml': chart }, () => {})).last_yield.summary.bytes).toMatch(/^w6k= é \w{8}$/);
});

it('gives the same for locales and clones, and has all of console', async () => {
  const main = pure(`({ createMachine }) => createMachine({
    initial: 'done',
    states: { done: { type: 'final' } },
    output() {
      console.assert(true), console.groupEnd(), console.table.name;
      const original = { at: new Date(0), seen: new Map([['a', new Set([NaN])]]), ...JSON.parse('{"__proto__":1}') };
      const copy = structuredClone(Object.assign(original, { self: original }));
      let refusal;
      try { (1).toLocaleString('no such locale'); } catch (error) { refusal = String(error); }
      return {
        clone: [copy.at.getTime(), copy.seen.get('a').has(NaN), copy.self === copy, copy.seen === original.seen, Object.keys(copy)],
        numbers: [1234567.5, NaN].map((one) => one.toLocaleString('de', { style: 'currency', currency: 'EUR' })),
        dates: [copy.at.toLocaleDateString(undefined, { dateStyle: 'long', timeZone: 'Asia/Tokyo' }), new Date(NaN).toLocaleString()],
        order: ['b10', 'B2', 'é', 'a', 'z'].sort((a, b) => a.localeCompare(b, 'en', { numeric: true })),
        refusal,
      };
    },
  })`);

  expect((await compare({ main }, () => {})).last_yield.summary.order).toEqual(['a', 'B2', 'b10', 'é', 'z']);
});
