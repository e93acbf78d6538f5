import { join } from 'node:path';
import { packageFolder } from '../../project/installation.js';
import { BadFile, readText } from '../../project/readText.js';
import type { Change } from './Change.js';
import { type Client, clients, type Scope } from './clients.js';
import { isInstalled, readServer } from './serverEntry.js';
import { TextFile } from './TextFile.js';

const SKILL = join('stepchart', 'SKILL.md');
const EDITED = "it differs from this version's skill, and may hold your edits";

export function skillPath({ skillsFolder }: Client): string {
  return join(skillsFolder, SKILL);
}

function shippedSkill(): string {
  return readText(join(packageFolder, 'skills', SKILL));
}

function isEdited({ path, text }: TextFile): boolean {
  return text !== undefined && readText(path) !== shippedSkill();
}

export function addSkill(client: Client): Change {
  const file = new TextFile(skillPath(client));
  return { file, text: file.text ?? shippedSkill(), keptSince: isEdited(file) ? EDITED : undefined };
}

export function removeSkill(client: Client, scope: Scope): Change {
  const file = new TextFile(skillPath(client));
  const [sharer] = Object.entries(clients).find(([, describe]) => sharesSkill(describe(scope), client)) ?? [];
  const keptSince = isEdited(file) ? EDITED : sharer && file.text !== undefined ? `${sharer} still uses it` : undefined;
  return { file, text: keptSince ? file.text : undefined, keptSince };
}

function sharesSkill(other: Client, client: Client): boolean {
  if (other.serversFile === client.serversFile || other.skillsFolder !== client.skillsFolder) return false;
  try {
    return isInstalled(readServer(other), other);
  } catch (error) {
    // Its settings cannot be read, so it may well do.
    if (error instanceof BadFile) return true;
    throw error;
  }
}
