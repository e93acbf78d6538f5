// Each scene is one run. The maker plays `before`; the test plays `after`, and expects the last yield to match `ends`.
// A move is `{ result }`, `{ approve }`, `{ event, data }`, `{ write }` with files, or `{ cli }` with a command's words.

const results = (...values) => values.map((result) => ({ result }));
const greetings = (count) => results(...Array(count).fill({ message: 'Hi.' }));
const report = { summary: 'Done.', steps: ['Do it.'], findings: [] };
const reports = (count) => results(...Array(count).fill(report));
const done = (summary) => ({ kind: 'done', summary });
const goal = { goal: 'Make the sum right.' };
const lesson = { title: 'Count twice', text: 'The till is often off by one.' };
const job = (id, more) => ({ id, objective: `Write about ${id}`, outputs: [`${id}.md`], ...more });
const plan = { workstreams: [{ id: 'all', jobs: [job('hats'), job('coats', { depends_on: ['hats'] })] }] };
const accepted = { criteria: [{ met: true, evidence: 'Line 1.' }] };

function errand(kind, { before = [], after = [], ...rest }, got) {
  return { program: 'errand', before: [{ result: kind }, ...before], after, ends: done(got), ...rest };
}

/** The scratch folder is not in the database, and without its record of the files the best verdict is WARN. */
function everyday(program, before, after) {
  const ends = done({ verdict: 'WARN', evidence: { checks: { test: { status: 'passed' } } } });
  return { program, params: goal, before: reports(before), after: reports(after), ends };
}

export const settings = {
  checks: { test: ['sh', '-c', 'true'] },
  agents: { patient: ['sh', '-c', 'until [ -e go ]; do sleep 0.1; done; echo 7'] },
  headlessApprovals: true,
};

export const scenes = {
  'an instruction': errand('instruction', { after: results(3) }, [3]),
  'a refused instruction': errand('instruction', { before: results('many'), after: results(4) }, [4]),
  'a command': errand('command', { isCutOff: true }, [{ exitCode: 0, stdout: 'went\n' }]),
  'a command that may not run twice': errand('onceOnly', { isCutOff: true }, ['interrupted']),
  'an effect': errand('effect', { isCutOff: true }, ['effect']),
  'a plain promise': errand('promise', { isCutOff: true }, ['promise']),
  'an approval': errand('approval', { after: [{ approve: { choice: 'now' } }] }, [{ choice: 'now' }]),
  'a fanOut': errand('fanOut', { before: results(10), after: results(20, 30, 40) }, [[10, 20, 30, 40]]),
  'a nested program': errand('program', { before: greetings(1), after: greetings(1) }, [{ greeted_count: 2 }]),
  'a timer': errand('timer', {}, ['nothing']),
  'an awaited event': errand('event', { after: [{ event: 'delivered', data: 'hats' }] }, ['hats']),
  'parallel regions': errand('regions', { before: results(1), after: results(2) }, [1, 2]),
  'a closed run': errand('instruction', { before: [{ cli: ['close'] }], after: results(5) }, [5]),
  'a fork': errand('instruction', { before: [{ result: 1 }, { cli: ['fork', '--at', '2'] }], after: results(6) }, [6]),
  'an unattended run': errand(
    'instruction',
    { before: [{ cli: ['run', '--agent', 'patient', '--resume'] }], isCutOff: true },
    [7],
  ),
  'a data chart': {
    program: 'triage',
    params: { report: 'no hats' },
    before: results({ bug: false }),
    after: results({ event: 'again' }, { bug: true }, { event: 'file' }),
    ends: done({ report: 'NO HATS', reads: 2 }),
  },

  author: {
    program: 'author',
    params: { goal: 'A slash command that counts hats.' },
    before: results(report, { reason: 'Short.', components: [{ kind: 'command', name: 'hats', purpose: 'Counts.' }] }),
    after: [
      { approve: {} },
      { result: { files: { 'commands/hats.md': '---\ndescription: Count the hats.\n---\nCount the hats.\n' } } },
      { approve: {} },
    ],
    ends: done({ verdict: 'PASS', files: [{ path: '.claude/commands/hats.md' }] }),
  },
  'bug-fix': everyday('bug-fix', 2, 4),
  'code-review': {
    program: 'code-review',
    params: goal,
    before: reports(2),
    after: reports(4),
    ends: done({ recommendation: 'approve', failed_angles: [] }),
  },
  'feature-development': everyday('feature-development', 2, 2),
  hello: {
    program: 'hello',
    params: { names: ['Ada', 'Bo'] },
    before: greetings(1),
    after: greetings(1),
    ends: done({ greetings: [{ name: 'Ada' }, { name: 'Bo' }] }),
  },
  learn: {
    program: 'learn',
    params: { from: 'conversation' },
    before: results({ lessons: [lesson] }),
    after: [{ result: { verdict: 'Save', reason: 'True.' } }, { approve: {} }],
    ends: done({ lessons: [{ title: lesson.title, outcome: 'saved' }] }),
  },
  'plan-do': everyday('plan-do', 1, 1),
  project: {
    program: 'project',
    params: { goal: 'Write the catalogue.' },
    before: [...results(report, plan), { approve: {} }],
    after: [{ write: { 'hats.md': 'Hats.', 'coats.md': 'Coats.' } }, ...results(report, accepted, report, accepted)],
    ends: done({ complete: true, done: ['hats', 'coats'] }),
  },
  refactoring: everyday('refactoring', 1, 3),
  'review-rounds': {
    program: 'review-rounds',
    before: results({ doc_path: 'review.md', findings_total: 1 }),
    after: results({ fixed_count: 0, wontfix_count: 1, code_changed: false }, { unresolved_count: 0 }),
    ends: done({ converged: true, total_wontfix: 1 }),
  },
  route: {
    program: 'route',
    params: { goal: 'Greet the staff.', params: { names: ['Ada'] } },
    before: results({ program: 'hello', reason: 'It greets.' }),
    after: greetings(1),
    ends: done({ program: 'hello', summary: { greeted_count: 1 } }),
  },
  'write-review': {
    program: 'write-review',
    params: { goal: 'Write a sign.' },
    before: results({ summary: 'Written.', text: 'Open.' }),
    after: reports(1),
    ends: done({ text: 'Open.', rounds: 1 }),
  },
};
