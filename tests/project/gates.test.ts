import { readdirSync, rmSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { approvalIn, createSite, headingOf, job, openIn, planWith, verdicts } from './support.js';

const claim = { summary: 'It is all done.' };
const chain = [job('a'), job('b', { depends_on: 'a' }), job('c', { depends_on: 'b' }), job('d', { depends_on: 'c' })];
const headings = (run) => openIn(run.view).map(headingOf).sort();
const workOn = (site, ...ids) => ids.map((id) => site.timesOf(`Do job ${id}`));

it('starts a job as soon as its dependencies are done, up to max_parallel', async () => {
  const site = createSite();
  const run = await site.approved(
    planWith([job('b', { depends_on: 'a' }), job('a'), job('x'), job('y')], { max_parallel: 2 }),
  );
  expect(headings(run)).toEqual(['Do job a', 'Do job x']);

  const stepOf = (heading) => ({ step: openIn(run.view).find((step) => headingOf(step) === heading).step_no });
  site.write('a.md', 'A');
  await run.answer(claim, stepOf('Do job a'));
  await run.answer(verdicts(true), stepOf('Review job a'));
  expect(headings(run)).toEqual(['Do job b', 'Do job x']);
});

it('believes no claim: a missing, blank or linked output and a failing check each send the job back', async () => {
  const site = createSite();
  const fields = { outputs: ['a.md', 'out'], evidence: ['log'], checks: ['lint'], stakes: 'high' };
  const run = await site.approved(planWith([job('a', fields)]));
  site.write('a.md', ' \n');
  site.write('out/empty', '');
  symlinkSync(site.write('../elsewhere', 'text'), join(site.folder, 'log'));
  await run.answer(claim);
  expect(run.view.last_yield.text).toMatch(/iteration 2 of at most 5.*a.md is empty\n- out is empty\n- log is a link/s);

  rmSync(join(site.folder, 'log'));
  for (const file of ['a.md', 'out/full', 'log', 'broken']) site.write(file, 'Line 3 is too long');
  await run.answer(claim);
  expect(run.view.last_yield.text).toMatch(/The check "lint" failed.*Line 3 is too long/s);
  site.write('broken', '');
  await run.answer(claim);
  expect(headings(run)).toEqual(['Review job a']);
});

it.each([
  ['low', 1],
  ['normal', 2],
])('holds a score of 75 against the target for %s stakes', async (stakes, iterations) => {
  const site = createSite();
  const run = await site.approved(planWith([job('a', { stakes, acceptance: ['One', 'Two', 'Three', 'Four'] })]));
  const short = { ...verdicts(true, true, false, true), hint: 'Add the third.' };
  const summary = await site.work(run, { 'Review job a': (nth) => nth === 1 && short });

  expect(summary.jobs).toMatchObject([{ status: 'done', iterations, score: iterations === 1 ? 75 : 100 }]);
  if (iterations === 2)
    expect(site.seen[2].text).toMatch(/scored 75, short of the target of 80.*Three.*Add the third/s);
});

it('gives no credit without evidence, and refuses a review that leaves a criterion out', async () => {
  const site = createSite();
  const run = await site.approved(planWith([job('a', { acceptance: ['One', 'Two'] })]));
  await site.work(run, {}, 'Review job a');

  expect((await run.answer(verdicts(true))).last_yield.validation_error).toContain('fewer than 2');
  await run.answer({ criteria: [...verdicts(true).criteria, { met: true, evidence: 'n/a' }] });
  expect(run.view.last_yield.text).toContain('scored 50');
});

it('takes evidence that quotes a placeholder, for a criterion or against it', async () => {
  const site = createSite();
  const run = await site.approved(planWith([job('a', { acceptance: ['One', 'Two'] })]));
  await site.work(run, {}, 'Review job a');
  await run.answer({
    criteria: [
      { met: true, evidence: '[a.md:3]' },
      { met: false, evidence: 'The price is TBD' },
    ],
  });

  expect(run.view.last_yield.text).toMatch(/scored 50.*Two: The price is TBD/s);
});

it.each(['Do job b', 'Review job b'])(
  'reopens a job whose input changes during "%s", at no iteration',
  async (step) => {
    const site = createSite();
    const run = await site.approved(planWith([job('a'), job('b', { depends_on: 'a', max_iterations: 1 })]));
    const summary = await site.work(run, { [step]: (nth) => void (nth === 1 && site.write('a.md', 'New')) });

    expect(summary.jobs).toMatchObject([{ reopened: 0 }, { status: 'done', reopened: 1 }]);
    expect(site.seen.at(-2).text).toMatch(/these inputs have changed.*\n- a.md/);
  },
);

it.each([
  ['the same', undefined, [1, 2, 1, 1]],
  ['new', 'Other words', [1, 2, 2, 1]],
])('reopens before the end, and goes on down only if the output is %s', async (_, text, times) => {
  const site = createSite();
  const summary = await site.work(await site.approved(planWith(chain)), {
    'Review job d': () => void site.write('a.md', 'Changed late'),
    'Do job b': (nth) => nth === 2 && text && site.write('b.md', text) && claim,
  });

  expect([summary.complete, workOn(site, 'a', 'b', 'c', 'd')]).toEqual([true, times]);
});

it('passes over a touched file, and one that a later job is meant to rewrite', async () => {
  const site = createSite();
  const jobs = [...chain, job('e', { depends_on: 'd', outputs: ['a.md'] })];
  await site.work(await site.approved(planWith(jobs)), {
    'Do job c': () => utimesSync(site.write('b.md', site.read('b.md')), 1, 1),
  });

  expect(workOn(site, 'a', 'b', 'c', 'd', 'e')).toEqual([1, 1, 1, 1, 1]);
});

it('does a job again whose output has gone, and blocks one whose input never rests', async () => {
  const site = createSite();
  const run = await site.approved(planWith([job('gone'), ...chain.slice(0, 2)]));
  await site.work(run, { 'Do job b': (nth) => void site.write('a.md', `${nth}`) });
  expect(approvalIn(run.view).text).toMatch(/Job b is blocked after 6 iterations.*inputs have changed/s);
  rmSync(join(site.folder, 'gone.md'));
  await run.approve({ choice: 'skip' });

  expect((await site.work(run)).jobs[0]).toMatchObject({ status: 'done', reopened: 1 });
});

it.each([
  ['retry', { complete: true, done: ['a', 'b', 'c', 'd', 'x'] }],
  ['skip', { complete: false, done: ['b', 'c', 'd', 'x'], skipped: ['a'], summary: '4 of 5 jobs done, 1 skipped.' }],
  ['cancel', { complete: false, done: ['x'], cancelled: ['a', 'b', 'c', 'd'] }],
  [undefined, { complete: false, done: ['x'], blocked: ['a'], waiting: ['b', 'c', 'd'] }],
])(
  'blocks a job that is out of iterations, goes on with the others, and takes the answer %s',
  async (choice, summary) => {
    const site = createSite();
    const run = await site.approved(planWith([...chain, job('x')], { max_parallel: 1 }));
    await site.work(run, { 'Do job a': () => claim });
    expect(workOn(site, 'a', 'b', 'x')).toEqual([3, 0, 1]);
    expect(approvalIn(run.view)).toMatchObject({
      text: expect.stringMatching(/Job a is blocked.*a.md does not exist.*wait for it: b, c, d/s),
      choices: ['retry', 'skip', 'cancel'],
    });
    expect(site.read('project-status/one/tracker.csv')).toMatch(/^a,main,Write about a,blocked/m);
    await (choice ? run.approve({ choice, note: 'Look in notes/' }) : run.reject());

    expect(await site.work(run)).toMatchObject(summary);
    if (choice === 'retry') expect(site.seen[5].text).toContain('tester said: Look in notes/');
  },
);

it('amends a running plan only once that is approved, and keeps the finished work', async () => {
  const site = createSite();
  const run = await site.approved(planWith(chain));
  await site.work(run, {}, 'Do job c');
  const changed = job('c', { depends_on: 'b', objective: 'Say it in French' });
  site.write('plan.json', JSON.stringify(planWith([job('new'), ...chain.slice(0, 2), changed])));
  await run.send('amend');
  expect(approvalIn(run.view).text).toMatch(/Added: new\nChanged, and so done anew: c\nRemoved: d/);
  expect(headings(run)).toEqual(['Do job c']);
  await run.approve();

  expect(
    openIn(run.view)
      .map(({ text }) => /Objective: (.*)/.exec(text)[1])
      .sort(),
  ).toEqual(['Say it in French', 'Write about new']);
  expect(await site.work(run)).toMatchObject({ complete: true, done: ['new', 'a', 'b', 'c'], removed: ['d'] });
  expect(workOn(site, 'a', 'b')).toEqual([1, 1]);
});

it('keeps the plan when an amendment is faulty or rejected, and has the agent draft one on request', async () => {
  const site = createSite();
  const run = await site.approved(planWith(chain.slice(0, 2)));
  await run.send('amend', { plan: site.write('bad.json', JSON.stringify(planWith([chain[1]]))) });
  expect(approvalIn(run.view).text).toMatch(/amendment is refused.*"b" depends on "a"/s);
  await run.send('amend', { request: 'Another idea' });
  await run.send('amend', { request: 'Add a job z' });
  await site.work(run, {}, 'Revise the plan');
  expect(run.view.last_yield.text).toMatch(/amended: Add a job z.*Write about b/s);
  await run.answer(planWith([job('z')]));
  await site.work(run);
  expect(workOn(site, 'a', 'b')).toEqual([1, 0]);
  await run.reject();

  expect(await site.work(run)).toMatchObject({ complete: true, done: ['a', 'b'] });
});

it('reads the latest plan file again, and keeps what was said with each approval', async () => {
  const site = createSite();
  const run = await site.propose(planWith([job('a')]));
  await run.approve({ note: 'In euros' });
  await run.send('amend', { plan: site.write('second.json', JSON.stringify(planWith([job('a'), job('b')]))) });
  await run.approve({ note: 'Two pages' });
  site.write('second.json', JSON.stringify(planWith([job('a'), job('b'), job('c')])));
  await run.send('amend');
  await run.approve();

  expect(await site.work(run)).toMatchObject({ done: ['a', 'b', 'c'] });
  expect(site.seen.find((step) => headingOf(step) === 'Do job c').text).toContain('- In euros\n- Two pages');
});

it('tells a job the lessons that bear on it, and stages its own once', async () => {
  const site = createSite();
  site.write('.claude/sequencer/lessons/bees.md', '# Counting honeybees\n\nCount honeybees at dusk.');
  const run = await site.approved(planWith([{ id: 'a', objective: 'Count the honeybees' }]));
  const summary = await site.work(run, {
    'Do job a': () => ({ ...claim, lesson: { title: 'Wear a veil', text: 'They sting.' } }),
    'Review job a': (nth) => verdicts(nth > 1),
  });

  expect(site.seen[0].text).toContain('Count honeybees at dusk.');
  expect(readdirSync(join(site.scratch, 'proposed-lessons'))).toEqual([`${summary.lessons_proposed}.json`]);
});

it('keeps text as text in the status page and the tracker', async () => {
  const site = createSite();
  const objective = '=SUM(A1) | <b>"x"</b>\n# [y](z)';
  const summary = await site.work(
    await site.approved(
      planWith([
        { id: '__proto__', objective },
        job('@a/b.c', { outputs: [] }),
        job('step_1', { objective: 'Be \u001b[1m _bold_ now' }),
      ]),
    ),
  );

  expect(site.read(summary.tracker)).toContain(
    `__proto__,main,"'=SUM(A1) | <b>""x""</b>\n# [y](z)",done,normal,100,80,1`,
  );
  expect(site.read(summary.status_page)).toContain('| step_1 | Be \\[1m \\_bold\\_ now |');
  expect(site.read(summary.tracker)).not.toContain('\u001b');
  expect(site.read('project-status/one/.gitignore')).toBe('*\n');
  expect(site.read(summary.tracker)).toContain("\r\n'@a/b.c,main,");
  expect(site.read(summary.status_page)).toContain(
    '| =SUM(A1) \\| \\<b\\>"x"\\</b\\> \\# \\[y\\](z) | done | 100 / 80 |',
  );
});
