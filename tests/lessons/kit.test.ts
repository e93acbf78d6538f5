import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import * as kit from '../../src/kit/index.js';
import { inProcess } from './inProcess.js';

const LESSONS = '.claude/sequencer/lessons';
const cents = { title: 'Keep money in cents', text: 'Floats round wrongly in the cart total.', tags: ['price'] };
const centsFile = '---\ntags: [price]\n---\n# Keep money in cents\n\nFloats round wrongly in the cart total.\n';
const namesFor = async (world, topic) => (await kit.recallLessons(world.host(), topic)).used.map(({ name }) => name);

describe('recallLessons', () => {
  it.each([
    ['Fix the prices', ['cents']],
    ['The cartTotal is rounded up', ['cents']],
    ['Add a migration for the orders table', ['migrations']],
    ['修复商品缓存的错误', ['chinese']],
    ['キャッシュのバグを直してください', ['japanese']],
    ['결제를 수정해 주세요', ['korean']],
    ['Исправь ошибку в корзине', ['russian']],
    ['Corrige la numeracion de facturas', ['spanish']],
    ['Fix the bug in the login code, and add a test that fails', []],
    ['Rename the total column of the report', []],
    ['修复登录页面的错误并添加测试', []],
    ['ログインのバグを修正してください', []],
    ['the of and', []],
    ['', []],
  ])('gives %j the lessons %j', async (topic, names) => {
    const world = inProcess();
    const files = {
      cents: centsFile,
      migrations: '# Never edit a migration to fix a bug\nAdd a new file, and run the tests.',
      chinese: '# 修改缓存之前先运行测试\n否则会出现错误。',
      japanese: '# キャッシュを修正したらテストを実行する',
      korean: '# 결제는 두 번 호출될 수 있다',
      russian: '# Корзина хранит копейки',
      spanish: '# La numeración de una factura no se repite',
    };
    for (const [name, text] of Object.entries(files)) world.write(`${LESSONS}/${name}.md`, text);

    expect(await namesFor(world, topic)).toEqual(names);
  });

  it.each([
    ['Fix the failing test', 'Make the failing tests pass', 'Fix the failing login'],
    ['Fix the add function', 'The add function is wrong', 'Add a function that exports CSV'],
    ['add() is wrong', 'add(2, -2) overflows', 'Add a dark theme'],
    ['Fix the dark theme', 'Add a dark theme', 'Fix them'],
    ['Fix the date', 'Show dates', 'Fix the data'],
    ['Fix the parser', 'The parser drops comments', 'Fix the printer'],
    ['Invoices are rounded wrongly', 'Export an invoice as PDF', 'Give the buttons round corners'],
  ])('gives what %j taught to %j, and not to %j', async (topic, related, unrelated) => {
    const world = inProcess();
    world.write(`${LESSONS}/one.md`, `---\ntopic: ${topic}\n---\n# Mind the sign\nAn invoice can be negative.`);

    expect(await namesFor(world, related)).toEqual(['one']);
    expect(await namesFor(world, unrelated)).toEqual([]);
  });

  it("gives every rule and the five best lessons, with the project's file over a global one", async () => {
    const world = inProcess();
    for (const index of [1, 2, 3, 4, 5, 6]) world.write(`${LESSONS}/cart${index}.md`, `# Cart hint ${index}`);
    world.write(world.inHome(`${LESSONS}/best.md`), `# Cart coupons\n${'Long. '.repeat(1000)}`);
    world.write(world.inHome('.claude/sequencer/rules/git.md'), 'NEVER hidden');
    world.write('.claude/sequencer/rules/git.md', '<!-- Agreed in May. -->\n- NEVER force-push\n- ALWAYS rebase');
    const { text, used } = await kit.recallLessons(world.host(), 'cart coupons');

    expect(used.map(({ form }) => form)).toEqual(['rule', ...Array(5).fill('lesson')]);
    expect(used[1]).toMatchObject({ name: 'best', place: 'global' });
    expect(text).toMatch(/NEVER force-push\s+- ALWAYS rebase.*the rest is in .*best\.md/s);
    expect(text).not.toMatch(/hidden|Agreed/);
    expect(text.length).toBeLessThan(1500);
  });

  it('tells a title that is in the frontmatter', async () => {
    const world = inProcess();
    world.write('.claude/sequencer/rules/git.md', '---\ntitle: NEVER force-push\n---\nOthers pull it.');

    expect((await kit.recallLessons(world.host(), '')).text).toContain('- NEVER force-push\n  Others pull it.');
  });

  it('reads a file however it was saved, and reports one that it cannot read', async () => {
    const world = inProcess();
    world.write(`${LESSONS}/windows.md`, Buffer.from(`\uFEFF${centsFile.replaceAll('\n', '\r\n')}`, 'utf16le'));
    world.write(`${LESSONS}/loose.md`, centsFile.replace('[price]', 'price: [gross'));
    world.write(`${LESSONS}/legacy.md`, Buffer.from('# Price in \xa3', 'latin1'));
    world.write(`${LESSONS}/empty.md`, '');
    mkdirSync(join(world.folder, LESSONS, 'folder.md'));
    const { used, problems } = await kit.recallLessons(world.host(), 'price');

    expect(used.map(({ name }) => name).sort()).toEqual(['loose', 'windows']);
    expect(problems).toEqual([expect.stringContaining('folder.md'), expect.stringContaining('legacy.md:1')]);
  });
});

describe('proposals', () => {
  it('are staged once, for their own project, and do nothing', async () => {
    const world = inProcess();
    const host = world.host();
    const ids = await kit.proposeLessons(host, [cents, cents], 'Fix the cart');

    expect(await kit.proposeLessons(host, [cents])).toEqual(ids);
    await kit.proposeLessons(world.host({ workspace: world.root }), [{ title: 'Elsewhere', text: 'Not ours.' }]);
    expect(await kit.listProposals(host)).toMatchObject([{ ...cents, id: ids[0], topic: 'Fix the cart' }]);
    expect(await namesFor(world, 'price')).toEqual([]);
  });

  it('stay closed in every run, even if the effect that made one is repeated', async () => {
    const world = inProcess();
    const [first, second] = [world.host(), world.host()];
    const [id] = await kit.proposeLessons(first, [cents]);
    await kit.proposeLessons(second, [cents]);
    await kit.closeProposal(first, id);
    await kit.proposeLessons(first, [cents]);

    expect(await kit.listProposals(first)).toEqual([]);
  });

  it.each([[undefined], [[{ title: ' ', text: 'x' }]], [[{ ...cents, tags: 'price' }]]])('refuse %j', async (given) => {
    await expect(kit.proposeLessons(inProcess().host(), given)).rejects.toThrow('takes a list');
  });
});

it('finds overlap in lessons, skills, plugins and memory files, and not in what is unrelated', async () => {
  const world = inProcess();
  const about = 'Money is kept in cents, since floats round wrongly.';
  const plugin = join(world.root, 'plugin');
  const register = {
    plugins: { 'pay@market': [{ installPath: plugin }], 'x@y': [{ installPath: plugin, projectPath: '/x' }] },
  };
  const files = [
    world.write(`${LESSONS}/cents.md`, centsFile),
    world.write('AGENTS.md', `${'Other matters.\n'.repeat(3000)}${about}`),
    world.write(world.inHome(`.claude/projects/${world.folder.replace(/[^a-z0-9]/gi, '-')}/memory/MEMORY.md`), about),
    world.write(world.inHome('.claude/skills/learned/old.md'), about),
    world.write(join(plugin, 'skills/sums/SKILL.md'), about),
  ];
  world.write(world.inHome('.claude/plugins/installed_plugins.json'), JSON.stringify(register));
  world.write('.claude/commands/deploy.md', Buffer.from('# Deploy the caf\xe9', 'latin1'));
  const found = await kit.findOverlap(world.host(), cents);

  expect(found.map(({ file }) => file).sort()).toEqual(files.toSorted());
  expect(found.filter(({ editable }) => !editable)).toMatchObject([{ file: files[4] }]);
  expect(found.find(({ file }) => file === files[1]).excerpt).toContain(about);
  expect((await kit.listSkills(world.host())).map(({ name }) => name)).toEqual(['deploy', 'pay:sums']);
});

describe('planLesson and writeChange', () => {
  it.each(['../../../etc/passwd', '/tmp/x', '..', 'C:\\x', '_hidden', 'README', 'nul', '缓存', 'x'.repeat(500)])(
    'keep the name %j in its folder, where it is found again',
    async (name) => {
      const world = inProcess();
      for (const [form, folder] of Object.entries({ lesson: LESSONS, skill: '.claude/skills' })) {
        const { change } = await kit.planLesson(world.host(), { ...cents, form, place: 'project', name });
        await kit.writeChange(change);
        expect(dirname(change.file.replace('/SKILL.md', ''))).toBe(join(world.folder, folder));
      }
      expect(await namesFor(world, 'price')).toHaveLength(1);
      expect(await kit.listSkills(world.host())).toMatchObject([{ name: expect.stringMatching(/^[a-z0-9-]{1,64}$/) }]);
    },
  );

  it('never take a name that is in use, or overwrite a file that came later', async () => {
    const world = inProcess();
    world.write(world.inHome(`${LESSONS}/keep-money-in-cents.md`), '# Mine');
    const { change } = await kit.planLesson(world.host(), { ...cents, form: 'lesson', place: 'project' });
    world.write(change.file, 'Later');

    expect(change.file).toMatch(/cents-2\.md$/);
    expect(await kit.writeChange(change)).toBe(false);
    expect(world.read(change.file)).toBe('Later');
    expect(readdirSync(dirname(change.file))).toHaveLength(1);
  });

  it("add once, in the file's own encoding, line ends and mode", async () => {
    const world = inProcess();
    const into = world.write('CLAUDE.md', Buffer.from('\uFEFF# Notes\r\nOld', 'utf16le'));
    chmodSync(into, 0o600);
    const { change, preview } = await kit.planLesson(world.host(), { into, text: 'Né\u001b\u202E\nNext' });

    expect(preview).toContain('+Né\n+Next\n');
    expect([await kit.writeChange(change), await kit.writeChange(change)]).toEqual([true, true]);
    expect(readFileSync(into, 'utf16le')).toBe('\uFEFF# Notes\r\nOld\r\n\r\nNé\r\nNext\r\n');
    expect(statSync(into).mode & 0o777).toBe(0o600);
  });

  it('add to no other file, nor through a link to one', async () => {
    const world = inProcess();
    const script = world.write('setup.sh', 'true');
    symlinkSync(script, join(world.folder, 'CLAUDE.md'));

    for (const into of [script, world.write('README.md', 'Hi'), join(world.folder, 'CLAUDE.md')]) {
      await expect(kit.planLesson(world.host(), { into, text: 'x' })).rejects.toThrow('is no lesson, rule');
    }
    expect(existsSync(join(world.folder, LESSONS))).toBe(false);
  });
});
