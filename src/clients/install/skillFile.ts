import { join } from 'node:path';
import { packageFolder } from '../../project/installation.js';
import { BadFile, readText } from '../../project/readText.js';
import { sha256 } from '../../values/sha256.js';
import type { Change } from './Change.js';
import { type Client, clients, type Scope } from './clients.js';
import { isInstalled, readServer } from './serverEntry.js';
import { TextFile } from './TextFile.js';

const SKILL = join('stepchart', 'SKILL.md');
const EDITED = 'it was edited, or written by hand';
/** The last line of the skill, by which any version knows another's unedited copy, on any machine of a team. */
const SEAL = /<!-- stepchart checksum (\w+) -->\s*$/;

export function skillPath({ skillsFolder }: Client): string {
  return join(skillsFolder, SKILL);
}

function shippedSkill(): string {
  return readText(join(packageFolder, 'skills', SKILL));
}

function isEdited({ path, text }: TextFile): boolean {
  if (text === undefined) return false;
  const skill = readText(path);
  const seal = SEAL.exec(skill);
  return !seal || seal[1] !== sha256(skill.slice(0, seal.index)).slice(0, 12);
}

export function addSkill(client: Client): Change {
  const file = new TextFile(skillPath(client));
  if (isEdited(file)) return { file, text: file.text, keptBecause: EDITED };
  // A copy that differs only in its line ends, as git may leave it, stays as it is.
  const isCurrent = file.text !== undefined && readText(file.path) === shippedSkill();
  return { file, text: isCurrent ? file.text : shippedSkill() };
}

export function removeSkill(client: Client, scope: Scope): Change {
  const file = new TextFile(skillPath(client));
  const [sharer] = Object.entries(clients).find(([, describe]) => sharesSkill(describe(scope), client)) ?? [];
  const keptBecause = isEdited(file)
    ? EDITED
    : sharer && file.text !== undefined
      ? `${sharer} still uses it`
      : undefined;
  return { file, text: keptBecause ? file.text : undefined, keptBecause };
}

function sharesSkill(other: Client, client: Client): boolean {
  if (other.serversFile === client.serversFile || other.skillsFolder !== client.skillsFolder) return false;
  try {
    return isInstalled(readServer(other), other);
  } catch (error) {
    // Its settings cannot be read, so it may still use the skill.
    if (error instanceof BadFile) return true;
    throw error;
  }
}
