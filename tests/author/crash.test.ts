import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { applyPlan, planApply, planRollback } from '../../src/kit/index.js';
import { packageFolder } from '../../src/project/installation.js';
import { createScene, treeOf } from './support.js';

const pathOf = (name) => `.claude/skills/${name}/SKILL.md`;
const filesOf = (texts) => Object.fromEntries(Object.entries(texts).map(([name, text]) => [pathOf(name), text]));
const before = filesOf({ updated: 'old', deleted: 'old', owned: 'mine' });
const after = {
  ...filesOf({ updated: 'new', created: 'new', owned: 'mine' }),
  [`${pathOf('owned')}.candidate`]: 'new',
};

async function setUp() {
  const scene = createScene();
  const { host } = scene;
  await applyPlan(host, await planApply(host, { files: filesOf({ updated: 'old', deleted: 'old' }) }));
  scene.write(pathOf('owned'), 'mine');
  const plan = await planApply(host, {
    files: filesOf({ updated: 'new', created: 'new', deleted: null, owned: 'new' }),
  });
  const visible = (folder = scene.folder) =>
    Object.fromEntries(Object.entries(treeOf(folder)).filter(([path]) => !/applies\/|managed-files/.test(path)));
  return { ...scene, plan, visible };
}

function applyApart({ host, plan, env }, fault, nth) {
  const kit = pathToFileURL(join(packageFolder, 'dist', 'kit.js')).href;
  const order = JSON.stringify({ kit, host, plan, fault, nth });
  return new Promise((done) =>
    execFile(process.execPath, ['tests/author/applier.mjs', order], { env }, (error, stdout, stderr) =>
      done({ signal: error?.signal, stdout, stderr }),
    ),
  );
}

it('finishes an apply that was cut off at any write, or has not begun it', async () => {
  const scene = await setUp();
  const { folder, plan } = scene;
  const seen = new Set();
  await applyApart(scene, 'copy');
  for (let nth = 1; existsSync(`${folder}-${nth}`); nth++) {
    const host = { ...scene.host, workspace: `${folder}-${nth}` };
    const visible = () => scene.visible(host.workspace);

    // Any later plan finishes it, so it need not be the same run that comes back.
    await planApply(host, { files: {} });
    expect([before, after]).toContainEqual(visible());
    seen.add(visible()[pathOf('updated')]);
    await applyPlan(host, plan);
    expect(visible()).toEqual(after);
    await applyPlan(host, await planRollback(host));
    expect(visible()).toEqual(before);
  }
  expect([...seen]).toEqual(['old', 'new']);
});

it('finishes a killed apply, and keeps an edit that was made before the recovery', async () => {
  const scene = await setUp();
  expect((await applyApart(scene, 'kill', 5)).signal).toBe('SIGKILL');
  scene.write(pathOf('updated'), 'edited');
  const { files } = await applyPlan(scene.host, scene.plan);

  expect(files[0]).toMatchObject({ decision: 'conflict-managed-drift' });
  expect(scene.visible()).toEqual({
    ...after,
    [pathOf('updated')]: 'edited',
    [`${pathOf('updated')}.candidate`]: 'new',
  });
});

it('undoes an apply that finds the disk full at its last write', async () => {
  const scene = await setUp();

  expect((await applyApart(scene, 'full', 13)).stderr).toContain('The apply failed, and is undone: ENOSPC');
  expect(scene.visible()).toEqual(before);
  await applyPlan(scene.host, scene.plan);
  expect(scene.visible()).toEqual(after);
});

it('lets one of several applies at once write a file, and lists the files of all', async () => {
  const scene = await setUp();
  const names = ['a', 'b', 'c'];
  const plans = await Promise.all(
    names.map((name) => planApply(scene.host, { files: filesOf({ updated: name, [name]: name }) })),
  );
  const results = await Promise.all(plans.map((plan) => applyApart({ ...scene, plan })));
  const decisions = results.map(({ stdout }) => JSON.parse(stdout).files[0].decision);

  expect(decisions.filter((decision) => decision === 'update')).toHaveLength(1);
  expect(scene.read(pathOf('updated'))).toBe(names[decisions.indexOf('update')]);
  expect(JSON.parse(scene.read('.claude/sequencer/managed-files.json')).entries).toHaveLength(5);
});
