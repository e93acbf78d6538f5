import { expect, it } from 'vitest';
import { start } from '../../src/testing/index.js';
import { FAIL, importOne } from './support.js';

const betty = (text) => importOne({ 'flow.yaml': text });
const three = (root, second) =>
  betty(`${root}\nsteps:\n  - skill: mix\n  - { skill: bake, ${second} }\n  - { agent: taster, input: Be honest. }`);

it('runs the steps in order, with their arguments, and counts them', async () => {
  const { name, play } = await betty(`
name: Bake Bread
description: Make a loaf.
on_success: Enjoy.
steps:
  - { skill: dough.mix, version: ^1.2, args: [rye, --grams=500], description: Mix until smooth. }
  - { skill: dough.mix, args: [wheat] }
  - { agent: baker, input: { oven: hot, trays: [a, b] } }`);
  const { order, texts, summary } = await play();

  expect(name).toBe('bake-bread');
  expect(order).toEqual(['dough-mix-rye', 'dough-mix-wheat', 'baker']);
  expect(texts['dough-mix-rye']).toMatch(/dough\.mix, version \^1\.2.*Mix until smooth.*- rye\n- --grams=500/s);
  expect(texts.baker).toMatch(/oven: hot\n- trays: \[a, b\].*Make a loaf.*summary of dough-mix-wheat/s);
  expect(summary).toEqual({ steps_executed: 3, steps_succeeded: 3, steps_failed: 0, message: 'Enjoy.' });
});

it.each([
  ['', '', 2, 'aborted'],
  ['', 'required: false', 3, 'completed'],
  ['fail_fast: false', '', 3, 'aborted'],
  ['fail_fast: false', 'required: true', 2, 'aborted'],
  ['fail_fast: false', 'blocking: true', 2, 'aborted'],
  ['', 'on_failure: Continue', 3, 'completed'],
])('with %j and a failed step that says %j, does %i steps and is %s', async (root, own, executed, state) => {
  const run = await (await three(root, own)).play({ answers: { bake: FAIL } });

  expect([run.order.length, run.state]).toEqual([executed, state]);
  if (state === 'completed') expect(run.summary).toEqual({ steps_executed: 3, steps_succeeded: 2, steps_failed: 1 });
  else expect(run.reason).toContain(`bake broke.\nSteps executed: ${executed}, succeeded: ${executed - 1}, failed: 1.`);
});

it('infers params from shell-style variables, with their defaults and the comments on them', async () => {
  const { params, play } = await betty(`
# - flour: Which flour to use
steps:
  - { skill: mix, args: ["\${flour}", "\${grams:-500}g"], outputs: { bowl: "bowls/\${flour}" } }
  - { skill: bake, inputs: { from: "\${steps[0].outputs.bowl}" } }`);
  const { texts } = await play({ params: { flour: 'rye' }, answers: { mix: { bowl: 'bowls/7' } } });

  expect(params).toMatchObject({
    properties: { flour: { description: 'Which flour to use' }, grams: { default: '500' } },
    required: ['flour'],
  });
  expect(texts.mix).toMatch(/- rye\n- 500g.*bowl: bowls\/rye/s);
  expect(texts.bake).toContain('from: bowls/7');
});

it('keeps numbers and braces as written, reads defaults from comments, and names every failure', async () => {
  const { params, play } = await betty(`
fail_fast: false
# - oven (optional, default: "top"):
#     Which to heat
steps:
  - skill: mix
    args: [1.10, 007, "/bowls/{id}", "\${oven}", "{flour}"]
    parallel: [{ skill: heat }]`);
  const { texts, reason } = await play({ params: { flour: 'rye' }, answers: { mix: FAIL, heat: FAIL } });

  expect(params.required).toEqual(['flour']);
  expect(texts.mix).toContain('- 1.10\n- 007\n- /bowls/{id}\n- top\n- rye');
  expect(reason).toContain('- mix: mix broke.\n- heat: heat broke.');
});

it('passes on an output of a group, and computes a condition on a variable with a default', async () => {
  const { play } = await betty(`
steps:
  - parallel: [{ skill: mix, outputs: [bowl] }, { skill: heat }]
  - { skill: bake, args: ["\${steps[0].outputs.bowl}"] }
  - { skill: glaze, when: "\${sweet:-false} == true" }`);
  const { order, texts } = await play();

  expect([order, texts.bake]).toEqual([['mix', 'heat', 'bake'], expect.stringContaining('- bowl of mix')]);
});

it('reads the types of inputs as people word them', async () => {
  const { params } = await betty(
    'inputs:\n  a: list of strings\n  b: boolean (optional)\n  c: "int (default: 2)"\nsteps: [{ skill: mix }]',
  );

  expect(params).toMatchObject({
    properties: { a: { type: 'array' }, b: { type: 'boolean' }, c: { type: 'integer', default: 2 } },
    required: ['a'],
  });
});

it('computes a condition over the inputs, asks about any other, and survives a skipped output', async () => {
  const { play, warned } = await betty(`
inputs: { shape: round|long, seeds: "list[string]" }
steps:
  - { skill: sprinkle, when: "'poppy' in seeds", output: topping }
  - { skill: score, when: "file_exists('{shape}.txt')" }
  - { skill: bake, args: ["{shape}", "{topping}", "{oven}"] }`);
  const all = await play({ params: { shape: 'long', seeds: ['poppy'] } });
  const few = await play({ params: { shape: 'long', seeds: [] }, answers: { 'maybe-score': { holds: false } } });

  expect(all.order).toEqual(['sprinkle', 'maybe-score', 'score', 'bake']);
  expect(all.texts['maybe-score']).toContain("file_exists('long.txt')");
  expect(all.texts.bake).toContain('- long\n- topping of sprinkle\n- {oven}');
  expect(few.order).toEqual(['maybe-score', 'bake']);
  expect(few.summary.steps_executed).toBe(1);
  expect(warned).toEqual([expect.stringMatching(/^5: .*agent is asked/), expect.stringMatching(/^6: .*\{oven\}/)]);
});

const pipeline = `
parameters:
  shop: { type: enum, values: [north, south], required: true }
  hurry: { type: boolean, default: false }
timeout: 60
steps:
  - { name: rest, type: skill, target: dough.rest, condition: "{{parameters.hurry}} == false" }
  - name: ovens
    on_failure: abort
    parallel:
      - { name: rolls, type: skill, target: bake }
      - { name: loaves, type: skill, target: bake }
  - name: deliver
    type: agent
    target: driver
    inputs: { to: "{{parameters.shop}}", load: "{{steps.rolls.output.crate}}" }
    on_failure: rollback
rollback:
  - { name: recall, type: skill, target: crates.recall }
  - { name: refund, type: skill, target: till.refund }`;

it('runs a pipeline, with outputs passed on from a parallel group', async () => {
  const { order, texts, state } = await (await betty(pipeline)).play({ params: { shop: 'north', hurry: true } });

  expect([order, state]).toEqual([['rolls', 'loaves', 'deliver'], 'completed']);
  expect(texts.deliver).toContain('- to: north\n- load: crate of rolls');
});

it('rolls back to the end where a step asks for it, and lets a group finish before it aborts', async () => {
  const { play } = await betty(pipeline);
  const undone = await play({ params: { shop: 'north' }, answers: { deliver: FAIL, recall: FAIL } });
  const burnt = await play({ params: { shop: 'north' }, answers: { rolls: FAIL } });

  expect([undone.order.slice(-3), undone.state]).toEqual([['deliver', 'recall', 'refund'], 'aborted']);
  expect([burnt.order, burnt.state]).toEqual([['rest', 'rolls', 'loaves'], 'aborted']);
});

it('opens the steps of a group together, and enforces the timeout', async () => {
  const run = await start((await betty(pipeline)).path, { params: { shop: 'south', hurry: true } });

  expect(run.view.pending_total).toBe(2);
  expect((await run.advance(60_000)).last_yield.reason).toContain('ran out of time');
});

it('warns, with the line, of each key and of the comments that it leaves out', async () => {
  const { warned } = await betty(
    'steps:\n  - skill: mix\n    retries: 2 # often\naudit: { to: log }\non_failure: { tidy: up }',
  );

  expect(warned.map((warning) => warning.split(' ').slice(0, 3).join(' '))).toEqual([
    '3: steps[0].retries has',
    '3: This comment',
    '4: audit has',
    '5: on_failure has',
  ]);
});
