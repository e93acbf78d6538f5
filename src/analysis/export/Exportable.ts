import type { AnyStateMachine } from 'xstate';
import type { Json, JsonObject } from '../../values/json.js';

/** What an export needs to know of a program. */
export interface Exportable {
  readonly name: string;
  readonly description: string;
  readonly paramsSchema: Json;
  readonly bundle: { readonly machine: AnyStateMachine };
  /** Set for a data chart, which is exported as it was written and not as it was compiled. */
  readonly source?: { readonly chart: JsonObject };
}
