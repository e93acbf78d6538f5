import type { AnyStateNode } from 'xstate';
import { readText } from '../../project/readText.js';
import type { Member } from '../../steps/familyOf.js';
import type { JsonPath } from '../../values/json.js';
import { CodeOutline, type Place } from './CodeOutline.js';

/** Places findings in a TypeScript or JavaScript file, which is parsed only once there is one. */
export class Placer {
  #outline: Promise<CodeOutline> | undefined;

  constructor(readonly file: string) {}

  async placeOf(state: AnyStateNode, at?: JsonPath): Promise<Place | undefined> {
    this.#outline ??= CodeOutline.of(readText(this.file));
    return (await this.#outline).placeOf(state, at);
  }

  /** A child machine from another file is shown where it is invoked. */
  async placeInFamily({ parent }: Member, state: AnyStateNode, at?: JsonPath): Promise<Place | undefined> {
    return (await this.placeOf(state, at)) ?? (parent && this.placeInFamily(parent.member, parent.state, ['invoke']));
  }
}
