import type { AnyStateNode } from 'xstate';
import type { ChartSource } from '../../programs/ChartSource.js';
import { getOwn, type JsonObject } from '../../values/json.js';
import { objectOf } from '../values/jsonParts.js';

/** A state of a data chart, as its file has it. */
export function writtenState({ path }: AnyStateNode, { chart }: ChartSource): JsonObject {
  return path.reduce((parent, key) => objectOf(getOwn(objectOf(parent.states), key)), chart);
}
