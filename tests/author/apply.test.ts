import { existsSync, linkSync, mkdirSync, readdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { applyPlan, planApply, planRollback } from '../../src/kit/index.js';
import { packageFolder } from '../../src/project/installation.js';
import { createScene, treeOf } from './support.js';

const [A, B] = ['.claude/skills/a/SKILL.md', '.claude/commands/b.md'];
const MANIFEST = '.claude/sequencer/managed-files.json';

function setUp() {
  const scene = createScene();
  const { host } = scene;
  const apply = async (files, more) => applyPlan(host, await planApply(host, { files, ...more }));
  const rollBack = async (id) => applyPlan(host, await planRollback(host, { id }));
  const managed = () => JSON.parse(scene.read(MANIFEST)).entries.map((entry) => entry.relative_path);
  return { ...scene, apply, rollBack, managed };
}

describe('the decision', () => {
  it('creates a file that is absent, even if it was once managed', async () => {
    const { apply, read, folder } = setUp();
    await apply({ [A]: 'one' });
    rmSync(join(folder, A));

    expect((await apply({ [A]: 'two' })).files).toEqual([{ path: A, decision: 'create' }]);
    expect(read(A)).toBe('two');
    expect(JSON.parse(read(MANIFEST))).toMatchObject({
      manifest_version: 1,
      entries: [{ relative_path: A, last_applied_hash: expect.stringMatching(/^3fc4ccfe7458/), last_run_id: 'run-1' }],
    });
  });

  it.each(['mine', 'new'])('keeps an unlisted file that says %s, and still writes the others', async (text) => {
    const { apply, read, write, managed } = setUp();
    write(A, text);

    expect((await apply({ [A]: 'new', [B]: 'b' })).files).toEqual([
      { path: A, decision: 'conflict-unmanaged-existing', aside: `${A}.candidate` },
      { path: B, decision: 'create' },
    ]);
    expect([A, `${A}.candidate`, B].map(read)).toEqual([text, 'new', 'b']);
    expect(managed()).toEqual([B]);
  });

  it('updates a file that has its last applied hash, and shows the diff first', async () => {
    const { apply, read, host } = setUp();
    await apply({ [A]: 'same\nold\n' });
    const plan = await planApply(host, { files: { [A]: 'same\nnew\u001b[2K\n' } });

    expect(plan.preview).toContain(' same\n-old\n+new<U+001B>[2K');
    expect(read(A)).toBe('same\nold\n');
    expect((await applyPlan(host, plan)).files).toEqual([{ path: A, decision: 'update' }]);
    expect(read(A)).toBe('same\nnew\u001b[2K\n');
  });

  it('keeps an edited file, and an earlier candidate beside it', async () => {
    const { apply, read, write } = setUp();
    await apply({ [A]: 'one' });
    write(A, 'edited');
    await apply({ [A]: 'two' });

    expect((await apply({ [A]: 'three' })).files).toEqual([
      { path: A, decision: 'conflict-managed-drift', aside: `${A}.candidate-2` },
    ]);
    expect([A, `${A}.candidate`, `${A}.candidate-2`].map(read)).toEqual(['edited', 'two', 'three']);
  });

  it('deletes a managed file with its empty folder, and no other', async () => {
    const { apply, read, write, folder, managed } = setUp();
    await apply({ [A]: 'a', [B]: 'b' });
    write(B, 'edited');

    expect((await apply({ [A]: null, [B]: null })).files.map((file) => file.decision)).toEqual([
      'delete',
      'conflict-managed-drift',
    ]);
    expect(readdirSync(join(folder, '.claude/skills'))).toEqual([]);
    expect([read(B), managed()]).toEqual(['edited', [B]]);
  });

  it('overwrites nothing that changed after the plan was shown', async () => {
    const { apply, read, write, host } = setUp();
    await apply({ [A]: 'one' });
    const plan = await planApply(host, { files: { [A]: 'shown', [B]: 'shown' } });
    await apply({ [A]: 'by another apply' });
    write(B, 'by the user');
    await applyPlan(host, plan);

    expect([A, B, `${A}.candidate`].map(read)).toEqual(['by another apply', 'by the user', 'shown']);
  });

  it('does a plan once, however often it is applied', async () => {
    const { read, write, host } = setUp();
    const plan = await planApply(host, { files: { [A]: 'one' } });
    const first = await applyPlan(host, plan);
    write(A, 'edited');

    expect(await applyPlan(host, plan)).toEqual(first);
    expect([read(A), read(`${A}.candidate`)]).toEqual(['edited', undefined]);
  });

  it("writes into folders of the caller's choice, and makes a script executable", async () => {
    const { apply, folder } = setUp();
    await apply({ 'tools/run.sh': '#!/bin/sh\n' }, { folders: ['tools/'] });

    expect(statSync(join(folder, 'tools/run.sh')).mode & 0o100).toBeTruthy();
  });

  it('makes a file executable when an update turns it into a script', async () => {
    const { apply, folder } = setUp();
    const isExecutable = () => Boolean(statSync(join(folder, 'tools/run.sh')).mode & 0o100);
    await apply({ 'tools/run.sh': 'echo\n' }, { folders: ['tools/'] });
    const atFirst = isExecutable();
    await apply({ 'tools/run.sh': '#!/bin/sh\necho\n' }, { folders: ['tools/'] });

    expect([atFirst, isExecutable()]).toEqual([false, true]);
  });
});

describe('a rollback', () => {
  it('walks back through the applies, and keeps the files managed', async () => {
    const { apply, rollBack, read, managed } = setUp();
    await apply({ [A]: 'one' });
    const { id } = await apply({ [A]: 'two', [B]: 'b' });
    await apply({ [A]: null });

    await rollBack();
    expect([A, B].map(read)).toEqual(['two', 'b']);
    await rollBack();
    expect([read(A), read(B), managed()]).toEqual(['one', undefined, [A]]);
    await expect(rollBack(id)).rejects.toThrow('rolled back already');
    await rollBack();
    await expect(rollBack()).rejects.toThrow('There is no apply to roll back');
  });

  it('changes nothing once a file has changed, even after it was planned', async () => {
    const { apply, rollBack, read, write, host } = setUp();
    await apply({ [A]: 'a', [B]: 'b' });
    const plan = await planRollback(host);
    write(B, 'edited');

    await expect(rollBack()).rejects.toThrow(`have changed after it: "${B}"`);
    await expect(applyPlan(host, plan)).rejects.toThrow(`have changed after it: "${B}"`);
    expect([A, B].map(read)).toEqual(['a', 'edited']);
  });

  it("removes a candidate that was put aside, and leaves the user's file", async () => {
    const { apply, rollBack, read, write } = setUp();
    write(A, 'mine');
    await apply({ [A]: 'new' });
    await rollBack();

    expect([A, `${A}.candidate`].map(read)).toEqual(['mine', undefined]);
  });
});

describe('the allowed folders', () => {
  it.each([
    [['../out.md'], 'not a plain'],
    [['/tmp/out.md'], 'not a plain'],
    [['.claude/skills/../../out.md'], 'not a plain'],
    [['.claude/skills/a\\..\\..\\out.md'], 'not a plain'],
    [['.claude/skills/a/.GIT/config'], 'not a plain'],
    [['.claude/skills/a/nul.md'], 'not a plain'],
    [['.claude/skills/a/b\n.md'], 'not a plain'],
    [['.claude/settings.json'], 'outside the allowed'],
    [['.claude/skills-2/a.md'], 'outside the allowed'],
    [['.CLAUDE/skills/a.md'], 'outside the allowed'],
    [[A, '.claude/skills/A/other.md'], 'cannot lie beside'],
    [[A, `${A}/below.md`], 'cannot lie beside'],
  ])('refuse %j, and nothing is written', async (paths, cause) => {
    const { apply, root } = setUp();

    await expect(apply(Object.fromEntries([B, ...paths].map((path) => [path, 'x'])))).rejects.toThrow(cause);
    expect(treeOf(root)).toEqual({});
  });

  it('refuse the records, a twin by case, the installed package, and a plan that was edited', async () => {
    const { apply, write, host } = setUp();
    const plan = await planApply(host, { files: { [B]: 'x' } });
    write('.claude/skills/a/skill.md', 'mine');

    await expect(apply({ [MANIFEST]: '{}' }, { folders: ['.claude'] })).rejects.toThrow('own records');
    await expect(apply({ [A]: 'x' })).rejects.toThrow('differs only in case');
    await expect(planApply({ ...host, workspace: packageFolder }, { files: { [A]: 'x' } })).rejects.toThrow(
      'installed package',
    );
    await expect(applyPlan(host, { ...plan, files: [{ ...plan.files[0], path: '../b.md' }] })).rejects.toThrow('plain');
  });

  it.each(['.claude/skills/a', '.claude/skills', '.claude', MANIFEST, '.claude/sequencer/applies/lock'])(
    'are not left through a link at %s, made after the plan',
    async (path) => {
      const { host, folder, root } = setUp();
      const plan = await planApply(host, { files: { [A]: 'x' } });
      mkdirSync(join(root, 'outside'));
      rmSync(join(folder, path), { recursive: true, force: true });
      mkdirSync(join(folder, path, '..'), { recursive: true });
      symlinkSync(join(root, 'outside'), join(folder, path));

      await expect(applyPlan(host, plan)).rejects.toThrow('a link');
      expect(readdirSync(join(root, 'outside'))).toEqual([]);
    },
  );

  it('are not left through a linked file, hard or symbolic', async () => {
    const { apply, host, folder, root, read, write } = setUp();
    await apply({ [A]: 'a', [B]: 'b' });
    linkSync(join(folder, A), join(root, 'hard'));
    rmSync(join(folder, B));
    symlinkSync(write('../secret', 'secret'), join(folder, B));
    const plan = await planApply(host, { files: { [A]: 'new', [B]: 'new' } });
    await applyPlan(host, plan);

    expect(plan.preview).not.toContain('secret');
    expect(['../hard', '../secret', A, `${B}.candidate`].map(read)).toEqual(['a', 'secret', 'new', 'new']);
  });

  it("follow the user's own .claude into their dotfiles", async () => {
    const { apply, home, root, read } = setUp();
    mkdirSync(join(root, 'dotfiles'));
    symlinkSync(join(root, 'dotfiles'), join(home, '.claude'));
    await apply({ [B]: 'b' }, { scope: 'user' });

    expect(read('../dotfiles/commands/b.md')).toBe('b');
  });
});

describe('the manifest', () => {
  it.each([
    ['<<<<<<< HEAD\n', 'is damaged'],
    ['', 'is damaged'],
    ['{"manifest_version":1,"entries":[null]}', 'is damaged'],
    ['{"manifest_version":2}', 'Update Stepchart'],
  ])('stops every apply while it says %j', async (text, cause) => {
    const { apply, write, read, folder } = setUp();
    write(MANIFEST, text);

    await expect(apply({ [A]: 'x' })).rejects.toThrow(cause);
    expect([existsSync(join(folder, A)), read(MANIFEST)]).toEqual([false, text]);
  });

  it('reads the same from Windows', async () => {
    const { apply, write, read } = setUp();
    await apply({ [A]: 'one' });
    write(MANIFEST, Buffer.from(`\uFEFF${read(MANIFEST).replaceAll('\n', '\r\n')}`, 'utf16le'));

    expect((await apply({ [A]: 'two' })).files[0].decision).toBe('update');
  });
});
