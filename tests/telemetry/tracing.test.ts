import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Traces } from '../../src/telemetry/tracing/Traces.js';
import { tracingAskedBy } from '../../src/telemetry/tracing/tracingAskedBy.js';
import { createHarness } from '../support/harness.js';
import { thenDo } from '../support/machines.js';
import { release } from './programs.js';

/** Keeps each request. Without a status it never answers. */
async function startCollector(status) {
  const requests = [];
  const server = createServer(async (request, response) => {
    requests.push({ request, body: await buffer(request) });
    if (status) response.writeHead(status, { 'content-type': 'application/json' }).end('{}');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { requests, env: { OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${server.address().port}` } };
}

const attributesOf = ({ attributes }) =>
  Object.fromEntries(attributes.map(({ key, value }) => [key, Object.values(value)[0]]));

describe('a collector', () => {
  it('gets one masked trace of a run that a server began and a command ended', async () => {
    const harness = createHarness();
    harness.program('release', release);
    const collector = await startCollector(200);
    const env = {
      ...collector.env,
      OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
      OTEL_SERVICE_NAME: 'shop',
      OTEL_RESOURCE_ATTRIBUTES: 'team=web',
    };
    const server = await harness.server({ env });
    const { instance_id } = await server.call('start', {
      program: 'release',
      params: { api_key: 'swordfish' },
    });
    await server.call('next', { instance_id, for_step_no: 1, result: 'no object' });
    await server.call('next', { instance_id, for_step_no: 2, result: {} });
    await server.close();
    await harness.terminal(['approve', instance_id], { env });

    const batches = () => collector.requests.flatMap(({ body }) => JSON.parse(body).resourceSpans);
    const spans = () => batches().flatMap(({ scopeSpans }) => scopeSpans[0].spans);
    await expect.poll(() => spans().length).toBe(3);
    const { building, approving, release: root } = Object.fromEntries(spans().map((span) => [span.name, span]));
    for (const step of [building, approving])
      expect(step).toMatchObject({ traceId: root.traceId, parentSpanId: root.spanId });
    expect(root.parentSpanId).toBeUndefined();
    expect(attributesOf(building)).toMatchObject({
      'stepchart.run.id': instance_id,
      'stepchart.step.input': 'Build with [masked]',
    });
    expect(building.events).toMatchObject([{ name: 'refusal' }]);
    expect(attributesOf(batches()[0].resource)).toMatchObject({ 'service.name': 'shop', team: 'web' });
    expect(JSON.stringify(batches())).not.toContain('swordfish');
  });

  it('that never answers is still being waited for when the command has ended', async () => {
    const harness = createHarness();
    const { id } = await harness.start(release);
    const { requests, env } = await startCollector();

    const { code, stderr } = await harness.cli(['cancel', id], {
      env: { ...env, OTEL_EXPORTER_OTLP_HEADERS: 'x-team=web' },
    });
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    await expect.poll(() => requests.length).toBe(1);
    expect(requests[0].request.socket.destroyed).toBe(false);
    expect(requests[0].request.headers).toMatchObject({ 'content-type': 'application/x-protobuf', 'x-team': 'web' });
  });

  it('that refuses is named on standard error, and the run goes on', async () => {
    const harness = createHarness();
    harness.program('release', release);
    const server = await harness.server({ env: (await startCollector(401)).env });
    const { instance_id } = await server.call('start', { program: 'release' });
    await server.call('next', { instance_id, for_step_no: 1, error: 'No.' });

    await expect.poll(server.stderr).toContain('some spans did not reach the collector: Unauthorized');
    expect(await server.call('current', { instance_id })).toMatchObject({ step_no: 2 });
  });
});

describe('the spans of a journal', () => {
  const spansOf = (harness, { id }, ...batches) =>
    harness.withService(async (service) => {
      const [traces, spans] = [new Traces(service), []];
      for (const seqs of batches) for await (const span of traces.spansOf(id, new Set(seqs))) spans.push(span);
      return spans;
    });

  it('are the same whoever reads which entries, and tell a mended run from its failure', async () => {
    const harness = createHarness();
    const run = await harness.start(thenDo('() => { throw new Error("A bug."); }'));
    harness.advance(1500);
    await run.answer();
    run.edit(thenDo('() => {}'));
    await run.migrate();
    await run.answer();

    const spans = await spansOf(harness, run, [1, 2, 3, 4]);
    expect(spans).toMatchObject([
      { name: 'first', start: '2030-01-01T00:00:00.000Z', end: '2030-01-01T00:00:01.500Z' },
      { key: 'run', error: expect.stringContaining('A bug.') },
      { name: 'second', error: undefined },
      { key: '3/run', name: 'program1 (mended)', events: [{ name: 'migrate' }] },
    ]);
    expect([...(await spansOf(harness, run, [2], [3])), ...(await spansOf(harness, run, [4], [1]))]).toEqual(spans);
  });

  it('of a fork name its source, and hold the steps that were withdrawn', async () => {
    const harness = createHarness();
    const source = await harness.start(release);
    const fork = await source.fork(1);
    await fork.cancel();

    expect(await spansOf(harness, fork, [1, 2])).toMatchObject([
      { runId: fork.id, attributes: { 'stepchart.step.outcome': 'withdrawn' } },
      { forkedFrom: source.id, attributes: { 'stepchart.run.outcome': 'aborted' } },
    ]);
  });
});

describe('the variables', () => {
  const on = { OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: 'http://127.0.0.1:1/v1/traces' };

  it.each([
    {},
    { OTEL_SERVICE_NAME: 'shop', OTEL_EXPORTER_OTLP_ENDPOINT: '' },
    { ...on, OTEL_SDK_DISABLED: 'TRUE' },
    { ...on, OTEL_TRACES_EXPORTER: 'none' },
  ])('%j ask for no traces', (env) => expect(tracingAskedBy(env)).toBeUndefined());

  it.each([
    [{ ...on, OTEL_EXPORTER_OTLP_PROTOCOL: 'grpc' }, 'to http/protobuf or http/json'],
    [{ ...on, OTEL_TRACES_EXPORTER: 'zipkin' }, 'Set it to otlp'],
    [{ OTEL_EXPORTER_OTLP_ENDPOINT: 'collector:4318' }, 'is no URL'],
  ])('%j are refused with a way out', (env, advice) => expect(tracingAskedBy(env).problem).toContain(advice));

  it('lead to the command that adds the missing packages', () => {
    expect(tracingAskedBy(on, (name) => name.endsWith('/api')).problem).toContain(
      'npm install @opentelemetry/resources @opentelemetry/sdk-trace-base @opentelemetry/exporter-trace-otlp-proto.',
    );
  });
});
