import { execFileSync } from 'node:child_process';
import { readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { createRunnerWorld } from '../runner/support.js';
import { job } from './support.js';

/** Writes each job's file from its inputs, with a few slips. A shell is far cheaper to start than Node. */
const agent = String.raw`read -r line
rest=${'$'}{line#*\"text\":\"# }; task=${'$'}{rest%% *}; rest=${'$'}{rest#* job }; id=${'$'}{rest%%\\n*}
echo "$task $id" >> calls
first() { [ ! -e "$1.once" ] && : > "$1.once"; }
case "$task $id" in
  'Do model' | 'Review slides') first "$id" && : > "$id.hangs" && exec sleep 100 ;;
  'Do rivals') first rivals && echo '{"summary":"All done."}' && exit ;;
  'Do launch') echo 'Newer prices' > prices.md; touch rivals.md ;;
esac
[ "$task" = Review ] && echo '{"criteria":[{"met":true,"evidence":"Line 1."}]}' && exit
case $id in
  model) cat prices.md ;;
  video) echo DRAFT ;;
  *) echo "About $id" ;;
esac > "$id.md"
echo '{"summary":"Written.","lesson":{"title":"After '$id'","text":"Mind it."}}'`;

const after = (id, depends_on, checks = ['lint']) => job(id, { depends_on, checks });
const plan = {
  goal: 'Launch it',
  workstreams: [
    { id: 'research', jobs: [after('prices'), after('rivals'), after('users'), after('trends', ['rivals'])] },
    {
      id: 'writing',
      jobs: [
        after('model', ['prices']),
        after('memo', ['model', 'trends']),
        after('slides', ['memo']),
        after('faq', ['users']),
      ],
    },
    {
      id: 'release',
      jobs: [
        { ...after('video', [], ['final']), stakes: 'low' },
        after('captions', ['video']),
        after('mail', ['faq']),
        after('launch', ['slides', 'mail']),
      ],
    },
  ],
};

it('completes a dozen jobs through two kills, a false claim, a changed input, a touched file and a blocked job', async () => {
  const world = createRunnerWorld();
  for (const tool of ['cat', 'sleep', 'touch']) {
    const path = execFileSync('/bin/sh', ['-c', `command -v ${tool}`], { env: { PATH: '/usr/bin:/bin' } });
    symlinkSync(`${path}`.trim(), join(world.env.PATH, tool));
  }
  world.write('plan.json', JSON.stringify(plan));
  world.settings({
    headlessApprovals: true,
    agents: { mine: ['sh', world.write('agent.sh', agent)] },
    checks: {
      lint: ['sh', '-c', 'test -s plan.json'],
      final: ['sh', '-c', 'read -r word < video.md; [ $word != DRAFT ]'],
    },
  });
  const started = await world.json(['start', 'project', '--param', 'plan=plan.json']);
  expect(started).toMatchObject({ state: 'waiting' });
  const id = started.instance_id;
  await world.cli(['approve', id]);
  const runners = [];
  const resume = () => world.json(['run', '--resume', id], { onSpawn: (child) => runners.push(child) });
  world.onCleanup(() => runners.at(-1).kill('SIGKILL'));
  const patience = { timeout: 100_000 };
  const isBlocked = () => world.read(`project-status/${id}/tracker.csv`)?.includes(',blocked,');

  for (const isTime of [
    () => world.read('model.hangs') === '',
    () => world.read('slides.hangs') === '' && isBlocked(),
  ]) {
    const killed = resume().catch(() => 'killed');
    await Promise.race([killed, vi.waitUntil(isTime, patience)]);
    runners.at(-1).kill('SIGKILL');
    expect(await killed).toBe('killed');
  }
  const ended = resume();
  const { waiting_for } = await world.json(['show', id]);
  expect(waiting_for[0].text).toMatch(/Job video is blocked after 2 iterations.*The check "final" failed/s);
  await world.cli(['approve', id, '--choice', 'cancel']);
  const { summary } = (await ended).last_yield;

  expect(summary).toMatchObject({ summary: '10 of 12 jobs done, 2 cancelled.', cancelled: ['video', 'captions'] });
  const having = (test) => summary.jobs.filter(test).map(({ id }) => id);
  // The new prices change the model, and so reopen the memo. That comes out the same, so the slides stand.
  expect(having(({ reopened }) => reopened > 0)).toEqual(['model', 'memo']);
  expect(having(({ iterations }) => iterations > 1)).toEqual(['rivals', 'model', 'memo', 'video']);
  expect(world.read('model.md')).toBe('Newer prices\n');
  expect(summary.workstreams.map(({ complete }) => complete)).toEqual([true, true, false]);
  expect(world.read(summary.tracker).match(/^\w+,(research|writing|release),/gm)).toHaveLength(12);
  expect(readdirSync(join(world.stateFolder, 'runs', id, 'scratch', 'proposed-lessons'))).toHaveLength(11);
}, 240_000);
