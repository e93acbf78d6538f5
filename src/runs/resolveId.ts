import type { Store } from '../../persistence/Store.js';
import { StepchartError } from '../values/StepchartError.js';
import { quote } from '../values/text.js';
import type { Service } from './Service.js';

/** The id that a prefix stands for. One that fits no run is given back, to be reported by whatever reads it. */
export async function resolveId({ store }: Service, prefix: string): Promise<string> {
  return (await findId(store, prefix)) ?? prefix;
}

/** The id that begins with a prefix, if any does. Throws if several do. */
export async function findId(store: Store, prefix: string): Promise<string | undefined> {
  const ids = prefix === '' ? [] : await store.findIds(prefix.toLowerCase(), 6);
  if (ids.length <= 1) return ids[0];
  throw new StepchartError(
    'InvalidArgument',
    `Several runs begin with ${quote(prefix)}, such as ${ids.join(', ')}. Give more of the id.`,
  );
}
