import { createRequire } from 'node:module';
import { getOwn } from '../../values/json.js';
import { quote } from '../../values/text.js';

const SDK = ['@opentelemetry/api', '@opentelemetry/resources', '@opentelemetry/sdk-trace-base'];
const EXPORTERS: Readonly<Record<string, string>> = {
  'http/protobuf': '@opentelemetry/exporter-trace-otlp-proto',
  'http/json': '@opentelemetry/exporter-trace-otlp-http',
};

/** The package of the exporter to use, or why there can be no traces. */
export type Tracing = { readonly exporter: string } | { readonly problem: string };

/** What the standard variables ask for. Undefined when that is no traces. Nothing is loaded. */
export function tracingAskedBy(env: NodeJS.ProcessEnv, isInstalled = canResolve): Tracing | undefined {
  const read = (name: string): string | undefined => env[`OTEL_${name}`]?.trim() || undefined;
  const otlp = (name: string): string | undefined =>
    read(`EXPORTER_OTLP_TRACES_${name}`) ?? read(`EXPORTER_OTLP_${name}`);
  const endpoint = otlp('ENDPOINT');
  const wanted = (read('TRACES_EXPORTER') ?? (endpoint ? 'otlp' : 'none')).toLowerCase().split(/ *, */);
  if (read('SDK_DISABLED')?.toLowerCase() === 'true' || wanted.includes('none')) return undefined;

  if (!wanted.includes('otlp'))
    return { problem: `OTEL_TRACES_EXPORTER is ${quote(wanted.join())}. Set it to otlp, or to none.` };
  // The exporter would pass over such a value, and send to its default address.
  if (endpoint && !(/^https?:\/\//i.test(endpoint) && URL.canParse(endpoint)))
    return { problem: 'The OTLP endpoint is no URL. Write it like http://localhost:4318.' };
  const protocol = otlp('PROTOCOL') ?? 'http/protobuf';
  const exporter = getOwn(EXPORTERS, protocol.toLowerCase());
  if (!exporter) {
    return {
      problem:
        `The OTLP protocol is ${quote(protocol)}. Set OTEL_EXPORTER_OTLP_TRACES_PROTOCOL to http/protobuf or http/json, ` +
        "and OTEL_EXPORTER_OTLP_TRACES_ENDPOINT to the collector's HTTP address, such as http://localhost:4318/v1/traces.",
    };
  }
  const missing = [...SDK, exporter].filter((name) => !isInstalled(name));
  if (missing.length === 0) return { exporter };
  return {
    problem:
      `The optional OpenTelemetry packages are missing. Add them where stepchart is installed (with -g if it is global): ` +
      `npm install ${missing.join(' ')}. Or set OTEL_TRACES_EXPORTER=none.`,
  };
}

function canResolve(name: string): boolean {
  try {
    return Boolean(createRequire(import.meta.url).resolve(name));
  } catch {
    return false;
  }
}
