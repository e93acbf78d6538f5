import { statSync } from 'node:fs';
import { isRecord } from '../values/json.js';
import { messageOf } from '../values/text.js';
import { parseJsonFile } from './parseJsonFile.js';
import { readText } from './readText.js';
import { turnSandboxOn, wasSandboxAskedFor } from './sandboxVariable.js';

let userSettingsFile: string | undefined;
let settingsProblem: string | undefined;

/** Whether this process keeps every program but the bundled ones in the sandbox. */
export function isSandboxOn(): boolean {
  if (settingsProblem) heedUserSettings();
  return settingsProblem !== undefined || wasSandboxAskedFor();
}

/** What to tell a user for whom only broken settings keep the sandbox on. */
export function adviceOnSettings(): string | undefined {
  if (!settingsProblem || wasSandboxAskedFor()) return undefined;
  return `Fix your settings first. ${settingsProblem} For as long as they cannot be read, the sandbox is on.`;
}

/** Reads the user's own settings, or reads them again. Broken ones may be asking for the sandbox, so they turn it on. */
export function heedUserSettings(file: string | undefined = userSettingsFile): void {
  userSettingsFile = file;
  try {
    const exists = file !== undefined && statSync(file, { throwIfNoEntry: false });
    if (exists && asksForSandbox(file)) turnSandboxOn();
    settingsProblem = undefined;
  } catch (error) {
    settingsProblem = messageOf(error);
  }
}

function asksForSandbox(file: string): boolean {
  const { value = {}, problemAt } = parseJsonFile(readText(file), file);
  if (!isRecord(value)) throw problemAt([], 'The settings must be an object.');
  const { sandbox = false } = value;
  if (typeof sandbox !== 'boolean') throw problemAt(['sandbox'], '"sandbox" must be true or false, without quotes.');
  return sandbox;
}
