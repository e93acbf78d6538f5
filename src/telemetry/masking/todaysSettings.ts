import { type Project, projectAt } from '../../project/Project.js';
import { readSettings } from '../../project/readSettings.js';
import { BadFile } from '../../project/readText.js';
import { workspaceAt } from '../../runs/workspace.js';
import type { Settings } from '../../steps/Host.js';
import { type Masker, maskerOf, maskingAll } from './Masker.js';

/** The settings as they are now, or why they cannot be read. */
export type TodaysSettings = { readonly settings: readonly Settings[] } | { readonly problem: string };

/** Those of this process's project, and those of the workspace at `address`. */
export function todaysSettings(project: Project, address = project.folder): TodaysSettings {
  try {
    return { settings: [readSettings(project), readSettings(projectAt(project, workspaceAt(address).workspace))] };
  } catch (error) {
    if (error instanceof BadFile) return { problem: `The settings cannot be read. ${error.message}` };
    throw error;
  }
}

export function maskerBy(today: TodaysSettings, pinned: readonly Settings[] = []): Masker {
  return 'problem' in today ? maskingAll(today.problem) : maskerOf(...pinned, ...today.settings);
}
