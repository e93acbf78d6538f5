import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import * as kit from '../../src/kit/index.js';
import { approvalOf, inProcess, summaryOf, textOf } from './inProcess.js';

const cents = { title: 'Keep money in cents', text: 'Floats round wrongly.\n---\n{{ x }} $(id)', tags: ['price'] };
const save = { verdict: 'Save', reason: 'It is new.', place: 'project', form: 'lesson' };

async function withProposals(proposals = [cents], params = {}, files = {}) {
  const world = inProcess();
  for (const [path, text] of Object.entries(files)) world.write(path, text);
  await kit.proposeLessons(world.host(), proposals, 'Fix the cart');
  return { world, run: await world.start('learn', params), open: () => kit.listProposals(world.host()) };
}

it.each([
  [{}, 'my project/.claude/sequencer/lessons/keep-money-in-cents.md', '# Keep money in cents'],
  [{ form: 'rule', rule: 'NEVER use floats' }, 'my project/.claude/sequencer/rules/never-use-floats.md', 'NEVER use'],
  [
    { form: 'skill', place: 'global', name: 'sums', description: 'When: adding money' },
    'home/.claude/skills/sums/SKILL.md',
    'name: sums\ndescription: "When: adding money"\nuser-invocable: false\norigin: auto-extracted',
  ],
])('writes for %j exactly what the approval showed, and only then', async (judgement, path, part) => {
  const { world, run, open } = await withProposals();
  const file = `${world.root}/${path}`;
  await run.answer({ ...save, ...judgement });
  const shown = approvalOf(run).text;

  expect(existsSync(file)).toBe(false);
  await run.restart();
  await run.approve();
  expect(shown).toContain(`${file}?\n\n${world.read(file)}\nVerdict: Save`);
  expect(world.read(file)).toContain(part);
  expect(world.read(file)).toContain(cents.text);
  expect(summaryOf(run)).toMatchObject({ lessons: [{ verdict: 'Save', outcome: 'saved', file }], remaining: 0 });
  expect(await open()).toEqual([]);
});

it('refuses a verdict that lacks what it needs, and lets a lesson be improved once', async () => {
  const { run } = await withProposals();
  const improve = {
    verdict: 'Improve',
    reason: 'Vague.',
    revised: { title: 'Sum prices as integers', text: 'In cart.js.' },
  };
  const refusalOf = async (result) => (await run.answer(result)).last_yield.validation_error;

  expect(await refusalOf({ ...save, form: 'rule', rule: 'Try to be exact' })).toContain('/rule');
  expect(await refusalOf({ verdict: 'Absorb', reason: 'x', into: '/etc/hosts', addition: 'x' })).toContain('/verdict');
  await run.answer(improve);
  expect(textOf(run)).toContain('> Sum prices as integers');
  expect(await refusalOf(improve)).toContain('/verdict');
  await run.answer(save);
  expect(approvalOf(run).text).toMatch(/# Sum prices as integers.*Improve, then Save/s);
});

it('shows an absorption as a diff, and asks again if the file changes meanwhile', async () => {
  const path = '.claude/skills/money/SKILL.md';
  const before = '---\ndescription: Handling money and prices\n---\nShow euros.\n';
  const { world, run } = await withProposals([cents], {}, { [path]: before });
  const into = `${world.folder}/${path}`;

  expect(textOf(run)).toContain(`${into} (skill)\n> Show euros.`);
  await run.answer({ verdict: 'Absorb', reason: 'Same subject.', into, addition: 'Keep cents.' });
  expect(approvalOf(run).text).toContain(' Show euros.\n+\n+Keep cents.');
  world.write(path, `${before}Mine.\n`);
  await run.approve();
  expect(world.read(path)).toBe(`${before}Mine.\n`);
  expect(approvalOf(run).text).toMatch(/The file changed.* Mine\.\n\+\n\+Keep cents/s);
  await run.approve();
  expect(world.read(path)).toBe(`${before}Mine.\n\nKeep cents.\n`);
});

it.each([
  [{ verdict: 'Save' }, 'lessons/never-keep-money-in-floats.md'],
  [{ verdict: 'Save', form: 'rule' }, 'NEVER keep money in floats'],
  [{ verdict: 'Save', form: 'skill' }, 'description: Never keep money in floats'],
  [{ verdict: 'Absorb' }, '+Never keep money in floats'],
])('takes what %j leaves out from the lesson', async (judgement, shown) => {
  const proposal = { ...cents, title: 'Never keep money in floats' };
  const { run } = await withProposals([proposal], {}, { 'AGENTS.md': 'Money and prices are not floats.\n' });
  await run.answer({ ...judgement, reason: 'It is needed.' });

  expect(approvalOf(run).text).toContain(shown);
});

it('writes nothing that is dropped or rejected, and leaves open what it could not weigh or did not reach', async () => {
  const proposals = ['a', 'b', 'c', 'd'].map((title) => ({ ...cents, title }));
  const { world, run, open } = await withProposals(proposals, { max_lessons: 3 });
  await run.answer({ verdict: 'Drop', reason: 'Trivial.' });
  await run.answer(save);
  await run.reject({ note: 'no, stop' });
  await run.giveUp('I cannot tell.');
  const { lessons, remaining } = summaryOf(run);

  expect(lessons.map(({ outcome }) => outcome)).toEqual(['dropped', 'rejected', 'skipped']);
  expect(lessons[1].reason).toContain('no, stop');
  expect([remaining, (await open()).length]).toEqual([1, 2]);
  expect(existsSync(`${world.folder}/.claude/sequencer/lessons`)).toBe(false);
});

it('keeps a proposal open when its folder cannot be written', async () => {
  const { run, open } = await withProposals([cents], {}, { '.claude/sequencer/lessons': 'A file.' });
  await run.answer(save);

  expect(summaryOf(run).lessons).toMatchObject([{ outcome: 'skipped', reason: expect.stringContaining('lessons') }]);
  expect(await open()).toHaveLength(1);
});

it('learns from the conversation when no proposal waits, or before the proposals when it has a goal', async () => {
  const { run } = await withProposals([cents], { goal: 'the flaky port' });
  const idle = await inProcess().start('learn');

  expect(textOf(run)).toContain('> the flaky port');
  await run.answer({ lessons: [{ title: 'Listen on port 0', text: 'Tests run side by side.' }] });
  expect(textOf(run)).toContain('> Listen on port 0');
  await run.answer({ verdict: 'Drop', reason: 'Known.' });
  expect(textOf(run)).toContain('> Keep money in cents');
  await idle.answer({ lessons: [] });
  expect(summaryOf(idle)).toEqual({ lessons: [], remaining: 0 });
});

it('says so when no proposal has the id that was asked for', async () => {
  const { run } = await withProposals([cents], { only: 'zz' });

  expect(run.view.last_yield.reason).toContain('No open proposal has the id or the run "zz"');
});

it("gives a user's own program the lessons, and takes its proposals", async () => {
  const world = inProcess();
  world.program('with-lessons', readFileSync('docs/examples/with-lessons.ts', 'utf8'));
  world.write('.claude/sequencer/rules/git.md', 'NEVER force-push');
  const run = await world.start('with-lessons', { goal: 'Tidy up' });

  expect(textOf(run)).toContain('- NEVER force-push');
  await run.answer({ lessons: [cents] });
  expect(await kit.listProposals(world.host())).toMatchObject([{ ...cents, topic: 'Tidy up' }]);
});
