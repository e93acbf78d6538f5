import { join } from 'node:path';
import { isRecord, type Json, tryParseJson } from '../../values/json.js';
import { sha256 } from '../../values/sha256.js';
import type { Change } from './Change.js';
import type { Remains } from './ClientSettings.js';
import type { Scope } from './clients.js';
import { TextFile } from './TextFile.js';

/** What a settings file held before an install, where its removal could not tell. Most installs need none. */
export class Receipt {
  /** Another entry of our name, which the install took the place of. */
  replaced?: Json;
  remains: Remains = { empty: [], wasBlank: false };
  readonly #file: TextFile;

  constructor({ home, base }: Scope, settingsFile: string) {
    const name = `${sha256(`${base}\n${settingsFile}`).slice(0, 16)}.json`;
    this.#file = new TextFile(join(home, '.claude', 'sequencer', 'installs', name));
    const stored = tryParseJson(this.#file.text ?? '');
    if (isRecord(stored) && isRecord(stored.remains)) Object.assign(this, stored);
  }

  /** It may hold the variables of the entry that it replaced, so it is private. */
  saving(): Change {
    const isNeeded = this.replaced !== undefined || this.remains.wasBlank || this.remains.empty.length > 0;
    return { file: this.#file, text: isNeeded ? JSON.stringify(this) : undefined, isReceipt: true };
  }

  deletion(): Change {
    return { file: this.#file, text: undefined, isReceipt: true };
  }
}
