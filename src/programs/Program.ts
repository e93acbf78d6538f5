import { formatPath, isRecord, type Json, type JsonPath } from '../values/json.js';
import { InvalidSchema, validatorFor } from '../values/schema.js';
import { seal } from '../values/seal.js';
import type { ChartSource } from './ChartSource.js';
import { stemOf } from './fileNames.js';
import type { LoadedBundle } from './loadBundle.js';
import { refuseMistakes } from './refuseMistakes.js';

/** A program file that is ready to start. */
export interface Program {
  readonly name: string;
  readonly description: string;
  readonly file: string;
  readonly bundle: LoadedBundle;
  readonly paramsSchema: Json;
  /** Set for a data chart. */
  readonly source?: ChartSource;
}

/** A mistake in what a machine says about itself. */
export class MetaMistake extends Error {
  constructor(
    readonly at: JsonPath,
    message: string,
  ) {
    super(message);
  }
}

/** Reads what a machine says about itself. Throws if that has a mistake in it. */
export function programOf(file: string, bundle: LoadedBundle): Program {
  const { machine } = bundle;
  const { params = {}, events = {} } = machine.root.meta ?? {};
  checkEvents(events);
  refuseMistakes(machine);
  bundle.sandbox?.refuseBreaches();
  return {
    name: String(machine.config.id || stemOf(file)),
    description: String(machine.root.description ?? ''),
    file,
    bundle,
    paramsSchema: checkedSchema(['meta', 'params'], params, { fillDefaults: true }),
  };
}

function checkEvents(events: unknown): void {
  if (!isRecord(events)) throw new Error('meta.events must map each event to the schema of its data: { deploy: {} }.');
  for (const [name, schema] of Object.entries(events)) checkedSchema(['meta', 'events', name], schema ?? true);
}

function checkedSchema(at: JsonPath, schema: unknown, { fillDefaults = false } = {}): Json {
  try {
    const sealed = seal(schema);
    validatorFor(sealed, { fillDefaults });
    return sealed;
  } catch (error) {
    throw error instanceof InvalidSchema
      ? new MetaMistake(at, `${formatPath(at)} is not a valid JSON Schema: ${error.message}`)
      : error;
  }
}
