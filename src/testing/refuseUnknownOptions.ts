import { StepchartError } from '../values/StepchartError.js';
import { quoteAll } from '../values/text.js';

/** Params given in place of the options would otherwise be dropped, and the test would run on the defaults. */
export function refuseUnknownOptions(call: string, rest: object): void {
  const unknown = Object.keys(rest).filter((key) => key !== 'commands' && key !== 'effects');
  if (unknown.length === 0) return;
  throw new StepchartError(
    'InvalidArgument',
    `${call}() has no option ${quoteAll(unknown)}. Params go in \`params\`, and stubs in \`commands\` and \`effects\`.`,
  );
}
