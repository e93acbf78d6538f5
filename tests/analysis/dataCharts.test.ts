import { expect, it } from 'vitest';
import { withTypes } from '../artifacts/support.js';
import { createQuickWorld } from '../support/quickWorld.js';

const fixBug = `meta:
  params: { type: object, properties: { bug: { type: string, default: crash } } }
initial: fixing
states:
  fixing:
    invoke:
      src: instruction
      input: { text: "Fix {{ params.bug }}", schema: { type: object } }
      onDone: testing
  testing:
    invoke:
      src: command
      input: { check: test, cwd: "{{ params.bug }}" }
      onDone: reviewing
      onError: fixing
  reviewing:
    invoke: { src: program, input: { name: review-rounds }, onDone: shipped, onError: declined }
  shipped: { type: final, meta: { requires: [{ step: testing, since: fixing }, reviewing] } }
  declined: { type: final, tags: abort }
`;

const drawing = `initial: drafting
states:
  drafting: { on: { SUBMIT: building } }
  building: { invoke: { src: build, onDone: published }, on: { CANCEL: drafting } }
  published: { type: final, meta: { requires: [{ step: building, since: drafting }] } }
`;

const mistakes = [
  [fixBug, 'onError: fixing', 'onError: reviewing', 'GateBypassed', 'shipped', 18],
  [fixBug, 'onError: fixing', 'onError: testing', 'MissingReenter', 'testing', 15],
  [fixBug, 'onDone: reviewing', 'onDone: fixing', 'NoWayToFinish', 'testing', 10],
  [fixBug, 'onDone: testing', '', 'StepLeadsNowhere', 'fixing', 6],
  [fixBug, ', onError: declined', '', 'UnreachableState', 'declined', 19],
  [fixBug, 'type: final, tags', 'tags', 'DeadEnd', 'declined', 19],
  [fixBug, 'schema: { type: object }', 'schema: { type: thing }', 'InvalidSchema', 'fixing', 8],
  [fixBug, 'default: crash', 'default: 5', 'InvalidDefault', undefined, 2],
  [fixBug, 'check: test', 'check: tset', 'UnknownCheck', 'testing', 13],
  [fixBug, 'review-rounds', 'review-round', 'UnknownProgram', 'reviewing', 17],
  [fixBug, 'review-rounds', 'review-round, params: { base: "{{ params.bug }}" }', 'UnknownProgram', 'reviewing', 17],
  [fixBug, 'Fix {{ params.bug', 'Fix {{ params.bgu', 'UnknownParam', 'fixing', 8],
  [fixBug, 'onDone: testing', 'onDone: tseting', 'LoadFailed', 'fixing', 9],
  [drawing, 'CANCEL: drafting', 'CANCEL: published', 'GateBypassed', 'published', 5],
  [drawing, 'CANCEL: drafting } }', 'CANCEL: limbo } }\n  limbo: {}', 'DeadEnd', 'limbo', 5],
  [drawing, '  published:', '  lost: { on: { BACK: drafting } }\n  published:', 'UnreachableState', 'lost', 5],
];

it('reports each mistake planted in a data chart at its state and line', async () => {
  const world = createQuickWorld();
  world.settings({ checks: { test: ['npm', 'test'] } });
  const files = mistakes.map(([chart, sound, broken], index) =>
    world.write(`m${index}.yaml`, chart.replace(sound, broken)),
  );
  const { problems } = await world.json(['check', ...files]);

  for (const [index, [, , broken, code, state, line]] of mistakes.entries()) {
    const found = problems
      .filter(({ file }) => file === files[index])
      .map((one) => `${one.code} ${one.state} ${one.line}`);
    expect.soft(found, broken).toContain(`${code} ${state} ${line}`);
  }
});

it('proves the gates of sound charts, and warns once of a drawing with no final state', async () => {
  const world = createQuickWorld();
  world.settings({ checks: { test: ['npm', 'test'] } });
  world.program('sound.yaml', fixBug);
  world.program('drawn.yaml', drawing);
  world.program('lamp.yaml', 'initial: dark\nstates: { dark: { on: { FLIP: lit } }, lit: { on: { FLIP: dark } } }');
  const { problems } = await world.json(['check']);

  expect(problems.filter(({ program }) => program === 'sound')).toEqual([]);
  expect(problems.filter(({ code }) => !code.startsWith('Drawn'))).toMatchObject([
    { program: 'lamp', code: 'NoFinalState', severity: 'warning' },
  ]);
});

it('follows a type through a program that is invoked in older syntax', async () => {
  const world = withTypes('menu');
  const last = (meta) => `{ meta: ${meta}, invoke: { src: instruction, input: { text: Go. }, onDone: done } }`;
  const older = '{ invoke: { src: { type: program }, data: { name: maker }, onDone: eating } }';
  const done = 'done: { type: final }';
  world.program('maker.yaml', `states: { making: ${last('{ produces: [menu] }')}, ${done} }\ninitial: making`);
  world.program('main.yaml', `states: { a: ${older}, eating: ${last('{ consumes: [menu] }')}, ${done} }\ninitial: a`);

  expect((await world.host().checkProgram('main')).problems).toEqual([]);
});
