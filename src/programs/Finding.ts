import type { ProgramFinding } from '../steps/Host.js';
import type { JsonPath } from '../values/json.js';

/** One thing that `check` has to say about a program. */
export interface Finding extends ProgramFinding {
  /** For a data chart: where in its source the cause lies, such as `['states', 'reading', 'invoke', 'input']`. */
  readonly at?: JsonPath;
}
