import { ROOT_CONTEXT, SpanStatusCode, TraceFlags, type Tracer, trace } from '@opentelemetry/api';
import { defaultResource, detectResources, envDetector, resourceFromAttributes } from '@opentelemetry/resources';
import { BasicTracerProvider, BatchSpanProcessor, type SpanExporter } from '@opentelemetry/sdk-trace-base';
import { version } from '../../project/installation.js';
import { idsOf, RUN_KEY, type Span } from './Span.js';

/** Hands spans to the OpenTelemetry SDK, which reads its own variables: endpoint, headers, sampler and limits. */
export class Collector {
  readonly #provider: BasicTracerProvider;
  readonly #tracer: Tracer;
  /** The SDK takes ids only from a generator. */
  #ids = { traceId: '', spanId: '' };

  constructor(exporter: SpanExporter) {
    this.#provider = new BasicTracerProvider({
      resource: defaultResource()
        .merge(resourceFromAttributes({ 'service.name': 'stepchart' }))
        .merge(detectResources({ detectors: [envDetector] })),
      idGenerator: { generateTraceId: () => this.#ids.traceId, generateSpanId: () => this.#ids.spanId },
      spanProcessors: [new BatchSpanProcessor(exporter)],
    });
    this.#tracer = this.#provider.getTracer('stepchart', version);
  }

  /** Rejects when the collector has not taken them. */
  send(spans: readonly Span[]): Promise<void> {
    for (const span of spans) this.#record(span);
    return this.#provider.forceFlush();
  }

  #record({ runId, key, name, start, end, attributes, events, error, forkedFrom }: Span): void {
    // The run's span is begun, and never ended, so that a sampler decides for a step as it will for the run.
    this.#ids = idsOf(runId, RUN_KEY);
    const parent = key === RUN_KEY ? ROOT_CONTEXT : trace.setSpan(ROOT_CONTEXT, this.#tracer.startSpan(RUN_KEY));
    this.#ids = idsOf(runId, key);
    const links = forkedFrom ? [{ context: { ...idsOf(forkedFrom, RUN_KEY), traceFlags: TraceFlags.SAMPLED } }] : [];
    const span = this.#tracer.startSpan(name, { startTime: new Date(start), attributes, links }, parent);
    for (const event of events) span.addEvent(event.name, event.attributes, new Date(event.at));
    if (error !== undefined) span.setStatus({ code: SpanStatusCode.ERROR, message: error });
    span.end(new Date(end));
  }
}
