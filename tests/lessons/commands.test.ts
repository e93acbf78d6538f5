import { expect, it } from 'vitest';
import { createQuickWorld } from '../support/quickWorld.js';

const lesson = { title: 'Keep money in cents', text: 'Floats round wrongly.', tags: ['price'] };

it("takes a failed run's lesson, once a person has promoted it, to a related run and to no other", async () => {
  const world = createQuickWorld();
  world.settings({ checks: { test: ['false'] } });
  const server = await world.server();
  const start = (goal) => server.start('plan-do', { goal, max_rounds: 1 });
  let view = await start('Correct the cart total');
  while (view.state === 'awaiting_result') {
    const isAsked = view.last_yield.text.includes('The run ends here');
    const result = { summary: 'Done.', steps: ['Do it.'], ...(isAsked && { lesson }) };
    view = await server.next(view, result);
  }
  expect(view.last_yield.summary.verdict).toBe('FAIL');
  const [id] = view.last_yield.summary.lessons.proposed;
  const file = '.claude/sequencer/lessons/keep-money-in-cents.md';

  expect((await world.cli(['lessons'])).stdout).toMatch(`${id}  ${view.instance_id}  Keep money in cents`);
  expect((await world.json(['lessons', 'promote', id])).message).toContain('is for a person');
  const { text } = await world.json(['lessons', 'promote', id.slice(0, 4), '--dry-run']);
  expect(world.read(file)).toBeUndefined();
  expect((await world.terminal(['lessons', 'promote', id])).code).toBe(0);
  expect(world.read(file)).toBe(text);

  const related = await start('Show the cart total with tax');
  expect(related.last_yield.text).toContain('Floats round wrongly.');
  expect((await start('Correct the login redirect')).last_yield.text).not.toContain('Floats');
  const recorded = JSON.stringify(await world.json(['history', related.instance_id]));
  expect(recorded).toContain('"name":"keep-money-in-cents"');
});

it('searches what was kept, and lets only a person drop it, with a copy', async () => {
  const world = createQuickWorld();
  const file = world.write('.claude/sequencer/rules/git.md', 'NEVER force-push a branch');
  world.write('.claude/sequencer/lessons/cents.md', '# Keep money in cents');

  expect(await world.json(['lessons', 'search', 'pushing', 'branches'])).toMatchObject({
    lessons: [{ name: 'git', form: 'rule', place: 'project', file }],
  });
  expect((await world.json(['lessons', 'drop', 'cent'])).message).toContain('The nearest are "cents"');
  expect((await world.json(['lessons', 'drop', 'git'])).message).toContain('is for a person');
  const { stdout } = await world.terminal(['lessons', 'drop', 'git']);
  expect(world.read(file)).toBeUndefined();
  expect(world.read(/A copy is in (.*\.md)/.exec(stdout)[1])).toBe('NEVER force-push a branch');
});
