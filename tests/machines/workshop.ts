import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { start } from '../../src/testing/index.js';
import { createWorld } from '../support/world.js';
import { realEffects } from './realEffects.js';

/** Fits the schema of every stage. */
export const claim = { summary: 'All done, and the tests pass.', steps: ['Do it.'], findings: [] };

export const finding = (severity, fields = {}) => ({
  file: 'sum.txt',
  line: 1,
  severity,
  problem: 'Off by one.',
  ...fields,
});

/** Passes if sum.txt holds each line of test/expected.txt. A shell is a hundred times cheaper to start than Node. */
export const compare =
  'while read -r line; do grep -qx "$line" sum.txt || { echo "missing $line"; exit 1; }; done < test/expected.txt';

export const sh = (script) => ['sh', '-c', script];

/** The heading of the open instruction. */
export const stageOf = (view) => /^# (.*)/.exec(view.last_yield.text)?.[1];

/**
 * A real project, in which programs run in this process with their real effects and checks.
 * `git` is how far it is a repository: 'committed', 'no commit', 'subfolder', 'ignored subfolder' or 'none'.
 */
export function createWorkshop({ git: kind = 'none', checks = { test: sh(compare) }, files = {} } = {}) {
  const world = createWorld();
  const { folder, root, env } = world;
  const scratch = join(world.stateFolder, 'runs', 'one', 'scratch');
  mkdirSync(scratch, { recursive: true });
  vi.stubEnv('HOME', world.home);
  onTestFinished(() => vi.unstubAllEnvs());
  for (const [path, text] of Object.entries({ 'sum.txt': '1\n', 'test/expected.txt': '1\n', ...files }))
    world.write(path, text);

  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args], {
      cwd: folder,
      env,
      encoding: 'utf8',
      stdio: 'pipe',
    });
  const commit = () => git('add', '-A') + git('commit', '--allow-empty', '-m', 'Work');
  if (kind === 'ignored subfolder') world.write('../.gitignore', '*\n');
  if (kind !== 'none') git('init', kind.endsWith('subfolder') ? root : folder);
  if (['committed', 'subfolder'].includes(kind)) commit();

  function runCheck({ check }) {
    if (!checks[check]) return { reason: 'notConfigured' };
    const [file, ...args] = checks[check];
    const { error, status, stdout, stderr } = spawnSync(file, args, { cwd: folder, env, encoding: 'utf8' });
    return error ? { reason: 'notFound' } : { exitCode: status, stdout, stderr };
  }

  function begin(machine, params = {}) {
    const host = { runId: 'one', workspace: folder, scratch, settings: { checks } };
    return start(machine, {
      params: { goal: 'Make the sum right.', ...params },
      commands: { build: runCheck, lint: runCheck, test: runCheck },
      effects: realEffects([machine], host),
    });
  }

  /** `script` maps the start of a stage's heading to what the agent does there. Elsewhere it only claims success. */
  async function play(machine, script = {}, params = {}) {
    const run = await begin(machine, params);
    const [stages, texts] = [[], []];
    while (run.view.state === 'awaiting_result') {
      const stage = stageOf(run.view);
      stages.push(stage);
      texts.push(run.view.last_yield.text);
      const done = Object.entries(script).find(([name]) => stage.startsWith(name))?.[1]();
      await (done?.error ? run.giveUp(done.error) : run.answer({ ...claim, ...done?.result }));
    }
    return { ...run.view.last_yield.summary, view: run.view, stages, texts };
  }

  const shell = (script) => execFileSync('sh', ['-c', script], { cwd: folder, env });
  return { ...world, scratch, git, commit, shell, begin, play };
}
