import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { validatorFor } from '../../src/values/schema.js';
import { createHarness, minutes } from '../support/harness.js';
import { offered, readChart, startChart } from './support.js';

const read = (path) => readFileSync(new URL(`../../docs/${path}`, import.meta.url), 'utf8');
const examples = [...read('data-charts.md').matchAll(/```yaml\n(.*?)```/gs)].map(([, text]) => text);
const [fix, proofread, publish] = examples;
const schema = (name) => validatorFor(JSON.parse(read(`schemas/${name}.schema.json`)));

it('runs the gated example, and passes the failure back to the agent', async () => {
  const harness = createHarness();
  const script = "if (!fs.existsSync('fixed')) { console.log('1 failing'); process.exit(1) }";
  harness.settings({ $schema: 'settings.schema.json', checks: { test: [process.execPath, '-e', script] } });
  const run = await startChart(fix, { bug: 'It crashes' }, harness);

  expect(run.first.last_yield.text.trim()).toBe('Fix this bug: It crashes');
  expect((await run.answer({ summary: 'a guess' })).last_yield.text).toContain('The tests failed: 1 failing');
  harness.write('fixed', '');
  expect((await run.answer({ summary: 'a fix' })).waiting_for[0].text).toBe('Ship this fix? a fix');
  expect((await run.approve()).last_yield.summary).toEqual({ summary: 'a fix' });
});

it('does not start the gated example without its check', async () => {
  expect((await startChart(fix, { bug: 'x' })).first).toMatchObject({
    error: 'StartFailed',
    message: expect.stringContaining('"test"'),
  });
});

it('runs the fan-out example to its end, or to its deadline', async () => {
  const run = await startChart(proofread, { pages: ['a.md', 'b.md'] });
  expect(run.first.also_pending[0].text).toBe('Round 1: correct the typos in b.md.');
  for (const typos of [2, 0, 0]) await run.answer({ typos });
  expect((await run.answer({ typos: 0 })).last_yield.summary).toEqual({ rounds: 2 });

  const late = await startChart(proofread, { pages: ['a.md'] });
  late.harness.advance(minutes(60));
  expect((await late.view()).state).toBe('aborted');
});

it('runs the drawn example', async () => {
  const run = await startChart(publish);

  expect(run.first.last_yield.text).toContain('Write the announcement.');
  expect(offered(await run.answer({ event: 'SUBMIT' }))).toEqual(['ACCEPT [the facts are right]', 'REVISE']);
  expect((await run.answer({ event: 'ACCEPT [the facts are right]' })).state).toBe('completed');
});

it('finds nothing to say about the examples that have steps', async () => {
  for (const text of [fix, proofread])
    expect((await readChart(`$schema: x\n${text}`)).program.source.findings()).toEqual([]);
});

it('publishes a schema that takes the examples and refuses bad charts', () => {
  const withState = (a) => ({ states: { a } });
  for (const text of examples) expect(schema('chart')({ $schema: 'x', ...parse(text) })).toBeUndefined();
  for (const bad of [
    {},
    withState({ type: 'last' }),
    withState({ invok: {} }),
    withState({ invoke: { src: 'instruction', input: {} } }),
    withState({ invoke: { src: 'command', input: { argv: 'npm test' } } }),
    withState({ always: { gaurd: 'x', target: 'a' } }),
  ]) {
    expect(schema('chart')(bad), JSON.stringify(bad)).toBeTypeOf('string');
  }
});

it('publishes a schema that takes good settings and refuses bad ones', () => {
  expect(schema('settings')({ $schema: 'x', checks: { test: ['npm', 'test'] }, mine: 1 })).toBeUndefined();
  for (const bad of [{ checks: { test: 'npm test' } }, { agents: { mine: [] } }, { headlessApprovals: 'yes' }]) {
    expect(schema('settings')(bad)).toBeTypeOf('string');
  }
});
