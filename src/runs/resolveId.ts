import { StepchartError } from '../values/StepchartError.js';
import { quote } from '../values/text.js';
import type { Service } from './Service.js';

/** The id that a prefix stands for. One that fits no run is given back, to be reported by whatever reads it. */
export async function resolveId({ store }: Service, prefix: string): Promise<string> {
  const ids = prefix === '' ? [] : await store.findIds(prefix.toLowerCase(), 6);
  if (ids.length <= 1) return ids[0] ?? prefix;
  throw new StepchartError(
    'InvalidArgument',
    `Several runs begin with ${quote(prefix)}, such as ${ids.join(', ')}. Give more of the id.`,
  );
}
