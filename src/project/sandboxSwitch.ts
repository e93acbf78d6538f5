import { statSync } from 'node:fs';
import { isRecord } from '../values/json.js';
import { parseJsonFile } from './parseJsonFile.js';
import { readText } from './readText.js';
import { turnSandboxOn, wasSandboxAskedFor } from './sandboxVariable.js';

let userSettingsFile: string | undefined;
let isInDoubt = false;

/** Whether this process keeps every program but the bundled ones in the sandbox. */
export function isSandboxOn(): boolean {
  if (isInDoubt) heedUserSettings();
  return isInDoubt || wasSandboxAskedFor();
}

/** The user's settings file, if only its being broken keeps the sandbox on. */
export function brokenUserSettings(): string | undefined {
  return isInDoubt && !wasSandboxAskedFor() ? userSettingsFile : undefined;
}

/** Reads the user's own settings, or reads them again. While they are broken they may be asking for it, so it is on. */
export function heedUserSettings(file: string | undefined = userSettingsFile): void {
  userSettingsFile = file;
  try {
    const exists = file !== undefined && statSync(file, { throwIfNoEntry: false });
    const { value = {} } = exists ? parseJsonFile(readText(file), file) : {};
    const wanted = isRecord(value) ? value.sandbox : null;
    isInDoubt = wanted !== undefined && typeof wanted !== 'boolean';
    if (wanted === true) turnSandboxOn();
  } catch {
    isInDoubt = true;
  }
}
