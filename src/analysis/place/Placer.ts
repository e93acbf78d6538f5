import type { AnyStateNode } from 'xstate';
import { readText } from '../../project/readText.js';
import type { JsonPath } from '../../values/json.js';
import { CodeOutline, type Place } from './CodeOutline.js';

/** The path in a chart's source of a state, or of something in it. */
export function sourcePath(keys: readonly string[], at: JsonPath = []): JsonPath {
  return [...keys.flatMap((key) => ['states', key]), ...at];
}

/** Places findings in a TypeScript or JavaScript file, which is parsed only once there is one. */
export class Placer {
  #outline: Promise<CodeOutline> | undefined;

  constructor(readonly file: string) {}

  async placeOf(state: AnyStateNode, at?: JsonPath): Promise<Place | undefined> {
    this.#outline ??= CodeOutline.of(readText(this.file));
    return (await this.#outline).placeOf(state, at);
  }
}
