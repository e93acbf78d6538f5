import { sha256 } from '../../values/sha256.js';

export type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

export interface SpanEvent {
  readonly name: string;
  readonly at: string;
  readonly attributes: Attributes;
}

/** A span as plain data, which needs no OpenTelemetry package. */
export interface Span {
  readonly runId: string;
  /** Unique in its run. The span of the run itself has RUN_KEY, and is the parent of all others. */
  readonly key: string;
  readonly name: string;
  readonly start: string;
  readonly end: string;
  readonly attributes: Attributes;
  readonly events: readonly SpanEvent[];
  readonly error?: string;
  readonly forkedFrom?: string;
}

export const RUN_KEY = 'run';

/** Any process works out the same ids, so none has to be stored or handed on. */
export function idsOf(runId: string, key: string): { traceId: string; spanId: string } {
  return { traceId: sha256(runId).slice(0, 32), spanId: sha256(`${runId} ${key}`).slice(0, 16) };
}
