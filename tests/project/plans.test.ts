import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { isPlaceholder } from '../../machines/project/plan/isPlaceholder.js';
import { approvalIn, createSite, headingOf, job, openIn, planWith } from './support.js';

const after = (id, ...depends_on) => job(id, { depends_on });
const writing = (id, ...outputs) => job(id, { outputs });

it.each([
  ['a cycle', [after('a', 'c'), after('b', 'a'), after('c', 'b'), after('d', 'a')], '"a" → "c" → "b" → "a"'],
  ['a job that needs itself', [after('a', 'a')], '"a" → "a"'],
  ['an unknown dependency', [job('survey'), after('b', 'survy')], /"b" depends on "survy".*mean "survey"/],
  ['two jobs of one id', [job('a'), job('a')], 'Two jobs have the id "a"'],
  ['a placeholder', [job('a', { acceptance: ['TBD'] })], 'Job "a" has the placeholder text "TBD"'],
  ['placeholders in details and outputs', [job('a', { details: 'TODO', outputs: ['TBD'] })], /"TODO".*\n.*"TBD"/],
  ['an unknown check', [job('a', { checks: ['rm -r x', 'constructor'] })], /"rm -r x".*\n.*"constructor"/],
  ['an output above the project', [writing('a', 'x/../../y')], 'Job "a" writes "../y", which is outside'],
  ['the same with backslashes', [writing('a', '..\\y')], 'which is outside'],
  ['an absolute output', [writing('a', '/y', 'C:\\y')], /"\/y", which is an absolute.*\n.*"C:\/y"/],
  ['an output behind a link', [writing('a', 'out/y', 'dangling')], /"out\/y".*through a link.*\n.*"dangling"/],
  ['one file in two cases', [writing('a', 'Memo.md'), writing('b', './memo.md')], 'Jobs "a" and "b" could both'],
  ['a file in a folder', [writing('a', 'docs/x/y.md'), writing('b', 'docs/')], 'Jobs "a" and "b" could both'],
  ['one file by two names', [writing('a', 'alias/y'), writing('b', 'real/y')], 'Jobs "a" and "b" could both'],
  [
    'a misspelt key',
    [job('a', { dependsOn: ['b'] })],
    /plan.json:1:\d+: workstreams\/main\/jobs\/a\/dependsOn is not.*These are: id, .*depends_on/,
  ],
  ['a job with no objective', [{ id: 'a' }], 'jobs/a/objective is required'],
  ['too many jobs', Array.from({ length: 2001 }, (_, index) => job(`j${index}`)), 'the limit is 2000'],
])('aborts on a given plan with %s, and names the jobs at fault', async (_, jobs, fault) => {
  const site = createSite();
  symlinkSync(site.home, join(site.folder, 'out'));
  symlinkSync(join(site.home, 'missing'), join(site.folder, 'dangling'));
  symlinkSync('real', join(site.folder, 'alias'));
  const { view } = await site.propose(planWith(jobs));

  expect(view.state).toBe('aborted');
  expect(view.last_yield.reason).toMatch(fault);
});

it('tells placeholders from text that speaks of them', () => {
  const blanks = [
    '',
    '...',
    'todo',
    'TODO: write',
    '<objective>',
    '_Describe the goal._',
    'Price: TBD',
    'Lorem ipsum',
    'Mail [insert the name]',
  ];
  const texts = [
    'Remove the TODO comments',
    'TODO comments are gone',
    'Fill in the tax form',
    'No file has a TODO',
    '翻訳',
    'Удалить TODO',
    'No price is TBD',
  ];

  expect([...blanks, ...texts].filter(isPlaceholder)).toEqual(blanks);
});

it('says what is missing when there is no plan to read', async () => {
  const site = createSite();
  const reasonOf = async (params) => (await site.begin(params)).view.last_yield.reason;

  expect(await reasonOf({})).toBe('Give a goal, or the path of a plan.');
  expect(await reasonOf({ plan: 'nowhere.yaml' })).toMatch(/There is no .*nowhere.yaml/);
  expect(await reasonOf({ plan: '.' })).toContain('has no workstreams/*/jobs/*/plan.md');
  expect(await reasonOf({ plan: site.write('bad.yaml', 'goal: x\n\tworkstreams: []') })).toMatch(/bad.yaml:2/);
});

it('shows waves and the critical path of a UTF-16 plan, and starts nothing without approval', async () => {
  const site = createSite();
  const yaml = `workstreams:
  - id: one
    jobs:
      - { id: 3, objective: Join them, depends_on: [1, slow] } # the last
      - { id: 1, objective: Be quick, outputs: a.md, depends_on: }
      - { id: slow, objective: Take long, estimate_hours: 4 }`;
  site.write('plan.yml', Buffer.from(`\ufeff${yaml.replaceAll('\n', '\r\n')}`, 'utf16le'));
  const run = await site.begin({ plan: 'plan.yml' });

  expect(openIn(run.view)).toEqual([]);
  expect(approvalIn(run.view).text).toMatch(
    /\(5 h by the estimates\): slow → 3.*Wave 1:\n- 1 .*- slow .*Wave 2:\n- 3 /s,
  );
  expect((await run.reject({ note: 'Not now' })).last_yield.reason).toBe('tester rejected the plan: Not now');
});

it('reads an edited plan again before it is approved', async () => {
  const site = createSite();
  const run = await site.propose(planWith([job('old')]));
  site.write('plan.json', JSON.stringify(planWith([job('new')])));
  await run.send('amend');
  await run.approve();

  expect(await site.work(run)).toMatchObject({ done: ['new'], removed: [] });
});

it('has a council draft, sends a faulty or rejected draft back, and tells each job what was decided', async () => {
  const run = await createSite().begin({ goal: 'Price it', council: ['claude', 'codex', 'gemini'] });
  await run.answer({ summary: 'For the board.', decisions: ['In euros'], deferred: ['Enterprise tiers'] });
  expect(openIn(run.view).map(({ agent }) => agent)).toEqual(['claude', 'codex', 'gemini']);
  await run.answer(planWith([job('first')]));
  await run.giveUp('Offline.');
  await run.answer(planWith([job('third')]));
  expect(run.view.last_yield.text).toMatch(/^# Make one plan.*about first.*about third/s);

  await run.answer(planWith([after('a', 'ghost')]));
  expect(run.view.last_yield.text).toContain('Job "a" depends on "ghost"');
  await run.answer(planWith([job('a')]));
  expect(approvalIn(run.view).text).toMatch(/Price it.*In euros.*Enterprise tiers/s);
  await run.reject({ note: 'Call it b' });
  expect(run.view.last_yield.text).toMatch(/Call it b.*In euros/s);
  await run.answer(planWith([job('b')], { decisions: ['In euros'], deferred: ['Enterprise tiers'] }));
  await run.approve({ note: 'Two pages' });

  expect(headingOf(run.view.last_yield)).toBe('Do job b');
  expect(run.view.last_yield.text).toMatch(/- In euros\n- Two pages\n\nDeferred.*\n- Enterprise tiers/);
});

function writeWorkshop(site, folder) {
  const page = (path, fields, body = '') => site.write(`${folder}/${path}`, `---\n${fields}\n---\n\n${body}`);
  const item = (stream, id, fields) =>
    page(
      `workstreams/${stream}/jobs/${id}-x/plan.md`,
      `work_item_id: ${id}\ntitle: Part: ${id}\noutputs: outputs/a.md, outputs/b.md\n${fields}`,
      '# Objective\n\nCount the bees.\n\n```sh\n# Acceptance Criteria\n```\n\n# Acceptance Criteria\n\n- Hives\n  are named\n- [ ] Sums add up\n',
    );
  page('plan.md', 'title: Bees\nmax_parallel_agents: 3', '# Goal\n\n_Say what is wanted._\n');
  page('WORKFLOW.md', 'dispatch:\n  max_parallel: 2\nhooks:\n  before_cycle: make tea', 'Mind the stings.');
  page('workstreams/WS-1/plan.md', 'id: WS-1\ntitle: Field');
  page('workstreams/WS-2/plan.md', 'id: WS-2');
  site.write(`${folder}/notes/context.md`, 'Only in daylight.');
  item('WS-1', 'WI-2', 'stakes: critical\ndepends_on:\n  - WI-1\nverification_evidence: [log.md]');
  item('WS-2', 'WI-1', 'stakes: low\nreward_target: 60\ncontext_required: true\ncontext_ref: notes/context.md');
  item('WS-2', 'WI-3', 'status: cancelled');
}

it.each([
  ['within the project', 'old/bees', 'old/bees'],
  ['outside it', '../bees', 'bees'],
])('runs a TheWorkshop folder %s', async (_, folder, home) => {
  const site = createSite();
  writeWorkshop(site, folder);
  const run = await site.begin({ plan: folder });
  expect(approvalIn(run.view).text).toMatch(/not run its command: make tea.*Goal: Bees.*up to 2 at once.*WI-1 → WI-2/s);
  await run.approve();
  const summary = await site.work(run);

  expect(site.seen[0].text).toMatch(/Part: WI-1.*Only in daylight.*1. Hives are named\n2. Sums add up\n.*the stings/s);
  expect(summary).toMatchObject({ done: ['WI-1', 'WI-2'], cancelled: ['WI-3'] });
  expect(summary.jobs.map(({ target }) => target)).toEqual([60, 95, 80]);
  expect(site.read(`${home}/workstreams/WS-1/jobs/WI-2-x/log.md`)).toBe('Do job WI-2\n');
});
