import { expect, it } from 'vitest';
import { namedIn } from '../../machines/route/choosing/namedIn.js';
import { approvalOf, inProcess, summaryOf, textOf } from '../lessons/inProcess.js';

const pick = (program = 'none of these') => ({ program, reason: 'It fits.' });
const torn = (...candidates) => ({ ...pick('ambiguous, ask the user'), candidates });

/** A program that asks one thing, and then ends as the answer says. */
function addProgram(world, id, description, params = {}) {
  const onDone = [{ guard: 'event.output.stop != nil', target: 'stopped' }, { target: 'done' }];
  const states = {
    asking: { invoke: { src: 'instruction', input: { text: `${id}: {{ params }}` }, onDone } },
    done: { type: 'final' },
    stopped: { type: 'final', tags: 'abort', description: 'It was called off.' },
  };
  const chart = { id, description, meta: { params }, initial: 'asking', states, output: { verdict: 'FAIL' } };
  world.program(`${id}.json`, JSON.stringify(chart));
}

it.each([
  ['/bug-fix the cart is wrong', 'bug-fix'],
  ['bug-fix: the cart is not right', 'bug-fix'],
  ['The cart is wrong. Please use bug-fix.', 'bug-fix'],
  ['Mend the cart with the `bug-fix` program', 'bug-fix'],
  ['Use the refactoring workflow on cart.js', 'refactoring'],
  ['run refactoring on cart.js', 'refactoring'],
  ['Run code-review on my bug-fix branch', 'code-review'],
  ['请用 bug-fix 修复购物车', 'bug-fix'],
  ['code-reviewを使って見てください', 'code-review'],
  ["Use Stepchart's bug-fix on this.", 'bug-fix'],
  ['I want you to run the code-review on src', 'code-review'],
  ['Start the code-review bot', undefined],
  ['Hello', 'hello'],
  ['Hello, the cart is wrong', undefined],
  ['Add a hello endpoint', undefined],
  ['learn how the parser works', undefined],
  ['Start refactoring the cart', undefined],
  ['Fix the typo in machines/code-review.ts', undefined],
  ['code-review crashes on an empty diff', undefined],
  ["Don't use the bug-fix program for this", undefined],
  ['不要用 bug-fix', undefined],
  ['Use bug-fix, then. Run code-review after it', undefined],
  ['Use bug-fixer on it', undefined],
])('takes %j to name %s', (goal, name) => {
  expect(namedIn(goal, ['bug-fix', 'code-review', 'hello', 'learn', 'refactoring', 'c++(x'])).toBe(name);
});

it('goes straight into a program that is named, with the goal as it was written', async () => {
  const goal = 'Use bug-fix on "{{ total }}" $(id)';
  const run = await inProcess().start('route', { goal });

  expect(run.states.join()).toMatch(/^running/);
  expect(textOf(run)).toContain(`## Goal\n${goal}`);
});

it('ranks first the program that is made for each everyday goal, and never offers itself', async () => {
  const world = inProcess();
  const goals = {
    'The server crashes on an empty cart, fix it': 'bug-fix',
    'Add an endpoint for coupons': 'feature-development',
    'Clean up the duplication in cart.js': 'refactoring',
    'Give feedback on my pull request': 'code-review',
    'Draft the release notes': 'write-review',
    'Bump eslint': 'plan-do',
  };
  for (const [goal, name] of Object.entries(goals)) {
    const run = await world.start('route', { goal });
    expect([goal, /^- ([\w-]+):/m.exec(textOf(run))[1]]).toEqual([goal, name]);
    expect(textOf(run)).not.toContain('- route:');
    await run.answer(pick(name));
    expect(run.states.join()).toMatch(/^running/);
    expect(textOf(run)).toContain(goal);
  }
});

it('describes every program when none matches, and does not pass them off as ranked', async () => {
  const world = inProcess();
  addProgram(world, 'zulu', 'Rotate the keys.');
  const run = await world.start('route', { goal: '更换密钥' });

  expect(textOf(run)).toMatch(/their order says nothing.*- write-review: Write.*- zulu: Rotate/s);
  expect(textOf(run)).not.toMatch(/ordered by|Also installed/);
  expect(JSON.stringify(run.view).length).toBeLessThan(10_000);
});

it('sets the programs that match apart from those that fill the list', async () => {
  const world = inProcess();
  addProgram(world, 'zulu', 'Rotate the keys.');

  expect(textOf(await world.start('route', { goal: 'Rotate' }))).toMatch(
    /ordered by.*\n- zulu: .*\n\nThese share no word.*\n- author: /,
  );
});

it('lets a goal in another language reach a program beyond the short list', async () => {
  const world = inProcess();
  for (let count = 0; count < 15; count++) addProgram(world, `zone-${count}`, 'Other.');
  addProgram(world, 'zulu', 'Rotate the keys.');
  const run = await world.start('route', { goal: '更换密钥' });

  expect(textOf(run)).toMatch(/None shares a word.*Also installed: .*zulu/s);
  await run.answer({ ...pick(), search: 'rotate keys' });
  expect(textOf(run)).toMatch(/meaning\.\n- zulu: Rotate/);
  await run.answer(pick('zulu'));
  await run.answer({});
  expect(summaryOf(run)).toEqual({
    verdict: 'FAIL',
    program: 'zulu',
    chosen_by: 'agent',
    chosen_because: 'It fits.',
    params: {},
    summary: { verdict: 'FAIL' },
  });
});

it('tells the agent the rules as it chooses', async () => {
  const world = inProcess();
  world.write('.claude/sequencer/rules/plan.md', 'ALWAYS plan first');

  expect(textOf(await world.start('route', { goal: 'Mend it' }))).toContain('- ALWAYS plan first');
});

it('offers the names in the schema, the best first, and takes no other', async () => {
  const run = await inProcess().start('route', { goal: 'Fix the crash' });

  expect(run.view.last_yield.expect_schema.properties.program.enum[0]).toBe('bug-fix');
  for (const name of ['bugfix', 'route', '../x.ts']) {
    expect((await run.answer(pick(name))).last_yield.validation_error).toContain('/program');
  }
});

it('offers the user the best matches when the agent names too few', async () => {
  const run = await inProcess().start('route', { goal: 'Fix the crash' });
  await run.answer(torn('refactoring', 'made-up'));

  expect(approvalOf(run).choices.slice(0, 2)).toEqual(['refactoring', 'bug-fix']);
});

it('asks the user when the goal is ambiguous', async () => {
  const world = inProcess();
  const [picked, neither, refused] = await Promise.all([1, 2, 3].map(() => world.start('route', { goal: 'Cart' })));
  for (const run of [picked, neither, refused]) await run.answer(torn('bug-fix', 'code-review'));

  expect(approvalOf(picked).choices).toEqual(['bug-fix', 'code-review', 'none of these']);
  await picked.approve({ choice: 'bug-fix' });
  expect(textOf(picked)).toMatch(/^# Diagnose/);
  await neither.approve({ choice: 'none of these' });
  expect(textOf(neither)).toContain('compose a workflow');
  expect((await refused.reject()).state).toBe('aborted');
});

it('has the agent fill in params, and mend those that are refused', async () => {
  const world = inProcess();
  const properties = { goal: { type: 'string' }, port: { type: 'integer', multipleOf: 2 }, zone: { type: 'string' } };
  addProgram(world, 'serve', 'Serve.', { type: 'object', properties, required: ['port'] });
  const run = await world.start('route', { goal: '/serve on 80', params: { zone: 'eu' } });

  expect(textOf(run)).toContain('## Params\n- port (required): {"type":"integer","multipleOf":2}\n\n');
  expect(run.view.last_yield.expect_schema.properties.params.properties).toEqual({ port: { type: 'integer' } });
  expect((await run.answer({ params: { port: 80, goal: 'Mine' } })).last_yield.validation_error).toBeDefined();
  await run.answer({ params: { port: 81 } });
  expect(textOf(run)).toContain('/port: must be multiple of 2');
  await run.answer({ params: { port: 80 } });
  expect(textOf(run)).toBe('serve: {"goal":"/serve on 80","port":80,"zone":"eu"}');

  const wrong = await world.start('route', { goal: '/serve now', params: { port: 'x' } });
  expect(wrong.view.last_yield.reason).toContain('/port: must be integer');
});

it('asks for the goal when it was only a name, and for settings when the agent saw some', async () => {
  const world = inProcess();
  const run = await world.start('route', { goal: 'Mend the cart, but show me the plan' });
  await run.answer({ ...pick('bug-fix'), has_settings: true });

  expect(textOf(run)).toContain('- approve_plan: ');
  expect(textOf(await world.start('route', { goal: 'Please run bug-fix' }))).toContain('- goal (required)');
});

it('ends as the chosen program does: aborted with its reason, or failed', async () => {
  const world = inProcess();
  addProgram(world, 'ship', 'Ship.');
  const [aborted, failed] = [
    await world.start('route', { goal: 'ship' }),
    await world.start('route', { goal: 'ship' }),
  ];

  expect((await aborted.answer({ stop: true })).last_yield.reason).toBe('Program "ship" aborted: It was called off.');
  expect(await failed.giveUp('No network.')).toMatchObject({
    state: 'failed',
    last_yield: { message: expect.stringContaining('No network.') },
  });
});
