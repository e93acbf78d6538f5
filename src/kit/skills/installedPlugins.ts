import { join } from 'node:path';
import { parseJsonFile } from '../../project/parseJsonFile.js';
import { readText } from '../../project/readText.js';
import { fieldsOf, isRecord } from '../../values/json.js';
import { rootsOf } from '../documents/folders.js';

/** Claude Code's plugins that are installed for the user, or for this project. */
export function installedPlugins(workspace: string): { name: string; folder: string }[] {
  return Object.entries(readRegister(workspace)).flatMap(([id, installs]) =>
    [installs]
      .flat()
      .filter(isRecord)
      .flatMap(({ installPath, projectPath = workspace }) =>
        typeof installPath === 'string' && projectPath === workspace
          ? { name: id.replace(/@.*/s, ''), folder: installPath }
          : [],
      ),
  );
}

function readRegister(workspace: string): Record<string, unknown> {
  const file = join(rootsOf(workspace).global, '.claude', 'plugins', 'installed_plugins.json');
  try {
    const { value } = parseJsonFile(readText(file), file);
    return fieldsOf(fieldsOf(value).plugins);
  } catch {
    return {};
  }
}
