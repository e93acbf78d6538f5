import { createHash } from 'node:crypto';
import { text as readAll } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { exportHistory } from '../../src/telemetry/export/exportHistory.js';
import { maskerOfRun } from '../../src/telemetry/masking/maskerOfRun.js';
import { collect, oneStep } from '../support/machines.js';
import { createQuickHarness } from '../support/quickWorld.js';
import { onPostgres } from '../support/stores.js';
import { release } from './programs.js';

const exported = (harness, { id }, format) =>
  harness.withService(async (service) => {
    const { seq } = await service.ledger.readRow(id);
    return readAll(exportHistory(format, { service, id, seq, masker: await maskerOfRun(service, id) }));
  });

async function releaseWithSecrets() {
  const harness = createQuickHarness();
  const run = await harness.start(release, { api_key: 'first-secret' });
  const view = await run.answer({ password: 'second-secret', ticket: 'ACME-4711' });
  return { harness, run, view };
}

describe('secrets', () => {
  it('are in no export, nor in that of a fork, while views and approvals show them', async () => {
    const { harness, run, view } = await releaseWithSecrets();
    const fork = await run.fork(2);

    expect(run.first.last_yield.text).toBe('Build with first-secret');
    expect(view.waiting_for[0].text).toBe('Ship with second-secret?');
    for (const one of [run, fork]) {
      for (const format of ['json', 'jsonl', 'csv', 'html']) {
        const text = await exported(harness, one, format);
        expect(text).toContain('Ship with [masked]?');
        expect(text).not.toContain('-secret');
      }
    }
  });

  it('are masked in an old run by a new pattern, which leaves hashes and states alone', async () => {
    const { harness, run } = await releaseWithSecrets();
    harness.write(`${harness.home}/.claude/sequencer/config.json`, '{ "secretPatterns": ["ACME-\\\\d+"] }');
    harness.settings({ secretPatterns: ['[0-9a-f]{64}', 'building'] });

    const [entries, stored] = [JSON.parse(await exported(harness, run, 'json')), await run.entries()];
    const structure = ({ hash, event, state_after, transitions }) => [hash, event.bundle, state_after, transitions];
    expect(entries[1].event.result.ticket).toBe('[masked]');
    expect(entries.map(structure)).toEqual(stored.map(structure));
  });

  it('stay masked by a pattern that the run pinned, once that has left the settings', async () => {
    const harness = createQuickHarness();
    harness.settings({ secretPatterns: ['ACME-\\d+'] });
    const run = await harness.start(collect, { ticket: 'ACME-4711' });
    harness.settings({});

    expect(JSON.parse(await exported(harness, run, 'jsonl')).event.params).toEqual({ ticket: '[masked]' });
  });

  it('are known in a late window of a journal, from its start and its context', async () => {
    const harness = createQuickHarness();
    const run = await harness.start(collect, { steps: 99, token: 'first-secret' });
    await run.answer({ password: 'second-secret' });
    for (let step = 2; step < 25; step++) await run.answer({}, step);

    const masker = await harness.withService((service) => maskerOfRun(service, run.id, { after: 24, upTo: 25 }));
    expect(masker.text('first-secret, second-secret')).toBe('[masked], [masked]');
  });
});

it('exports the entries of a run whose state can no longer be rebuilt, still masked', async () => {
  const { harness, run } = await releaseWithSecrets();
  harness.sql('UPDATE runs SET seq = seq + 1');

  const entries = JSON.parse(await exported(harness, run, 'json'));
  expect(entries.map(({ opened }) => opened[0].text)).toEqual(['Build with [masked]', 'Ship with [masked]?']);
});

it('tells a skipped check from a failed one, whatever is masked', async () => {
  const harness = createQuickHarness();
  harness.settings({ secretPatterns: ['Configured'] });
  const run = await harness.start(oneStep('command({ optional: true })'), { input: { check: 'lint' } });

  expect(await exported(harness, run, 'csv')).toContain(',skipped,');
  expect(await exported(harness, run, 'html')).toContain('<span class="pill">skipped</span>');
});

it('writes no CSV cell that a spreadsheet takes for a formula', async () => {
  const harness = createQuickHarness();
  const run = await harness.start(release);
  const errors = ['=1+1', '+1', '-1', '@SUM(A1)', '  =1', '\t1', '＝1'];
  for (const error of [...errors, 'a\n=1']) await run.giveUp(error);

  const rows = (await exported(harness, run, 'csv')).split('\r\n');
  expect(rows[0]).toMatch(/^seq,at,type,step_no,kind,state,step_outcome,duration_ms,/);
  expect(rows[2]).toContain(',error,1,instruction,building,failed,0,cli,,tester,');
  for (const [index, error] of errors.entries()) expect(rows[index + 2].replaceAll('"', '')).toContain(`,'${error},`);
  expect(rows.at(-2)).toContain(',"a\n=1",');
});

describe('the report', () => {
  it('draws the pinned chart, marks the path, and keeps markup as text', async () => {
    const harness = createQuickHarness();
    const ask = { src: 'instruction', input: { text: 'Go.' }, onDone: 'a "</style>', onError: 'never' };
    const chart = (states) => JSON.stringify({ initial: 'asking', states });
    harness.program(
      'drawn.json',
      chart({ asking: { invoke: ask }, 'a "</style>': { type: 'final' }, never: { type: 'final' } }),
    );
    const run = await harness.start('drawn');
    await run.answer({ '<b>': '<script>alert(1)</script>' });
    harness.program('drawn.json', chart({ asking: { type: 'final' } }));

    const report = await exported(harness, run, 'html');
    const sheets = [...report.matchAll(/<style>(.*?)<\/style>/gs)].map(([, sheet]) => sheet);
    const hashes = sheets.map((sheet) => `'sha256-${createHash('sha256').update(sheet).digest('base64')}'`);
    expect(report).toContain(`default-src 'none'; style-src ${hashes.join(' ')};`);
    expect(report).toContain('data-state="never"');
    expect(sheets[0]).toContain('.done[data-source="asking"]');
    expect(sheets[0]).not.toContain('"never"');
    expect(report).toContain('&#60;script&#62;alert(1)');
    expect(report).not.toMatch(/<script| src=| href="[^#]/);
  });

  it('says so when the journal does not verify', async () => {
    const { harness, run } = await releaseWithSecrets();
    expect(await exported(harness, run, 'html')).toContain('2 entries verified');
    harness.sql("UPDATE runs SET head_hash = 'forged'");

    expect(await exported(harness, run, 'html')).toContain('The journal did not verify.');
  });
});

describe('the commands', () => {
  it('mask by default, reveal on request, and write files', async () => {
    const { harness, run } = await releaseWithSecrets();
    const [table, revealed, written, refused, figures] = await Promise.all([
      harness.cli(['history', run.id]),
      harness.json(['history', run.id, '--reveal', '--output', '-']),
      harness.json(['history', run.id, '--output', 'out/run.csv']),
      harness.json(['history', run.id, '--format', 'csv', '--output', harness.database]),
      harness.cli(['stats', '--outcome', 'open']),
    ]);

    expect(table.stdout).toContain('{"api_key":"[masked]"}');
    expect(revealed).toEqual(await run.entries());
    expect(harness.read(written.file)).toBe(await exported(harness, run, 'csv'));
    if (!onPostgres) expect(refused.message).toContain("it is Stepchart's database");
    expect(figures.stdout).toMatch(/release +building +instruction +1 +0% +0ms +0ms +1 done/);
  });

  it('mask every text, and name the line, while a pattern is invalid', async () => {
    const { harness, run } = await releaseWithSecrets();
    harness.write('.claude/sequencer/config.json', '{\n  "secretPatterns": [\n    "ACME-(\\\\d+"\n  ]\n}');

    const { code, stdout, stderr } = await harness.cli(['history', run.id]);
    expect(code).toBe(0);
    expect(stdout).toContain('"ticket":"[masked]"');
    expect(stderr).toMatch(/config\.json:3:\d+: Invalid regular expression/);
  });
});
