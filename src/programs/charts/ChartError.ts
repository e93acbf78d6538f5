import { formatPath, type JsonPath } from '../../values/json.js';
import { quote } from '../../values/text.js';

/** Where something is written in a chart. */
export interface Site {
  readonly at: JsonPath;
  /** The dotted path of the state. The root's is empty. */
  readonly state: string;
}

export function below({ at, state }: Site, ...keys: JsonPath): Site {
  return { at: [...at, ...keys], state };
}

/** Begins a message: `In state "reading", invoke.input.text`. */
export function describeSite({ at, state }: Site): string {
  let start = 0;
  while (at[start] === 'states' && start + 1 < at.length) start += 2;
  const field = formatPath(at.slice(start));
  if (!state) return field ? `The chart's ${field}` : 'The chart';
  return field ? `In state ${quote(state)}, ${field}` : `State ${quote(state)}`;
}

/** A mistake in a chart, found when it is compiled or when one of its templates is rendered. */
export class ChartError extends Error {
  override readonly name = 'ChartError';

  constructor(
    readonly site: Site,
    problem: string,
  ) {
    super(`${describeSite(site)} ${problem}`);
  }
}
