import type { Settings } from '../steps/Host.js';
import { type ErrorCode, StepchartError } from '../values/StepchartError.js';
import type { Project } from './Project.js';
import { readSettingsFile } from './readSettingsFile.js';
import { BadFile } from './readText.js';
import { isSandboxOn } from './sandboxSwitch.js';

/** The project's settings over the user's. Checks and agents merge by name, and secret patterns add up. Throws BadFile. */
export function readSettings(project: Project, inSandbox = false): Settings {
  const { sandbox: isWanted, ...user } = readSettingsFile(project.userSettingsFile);
  const { sandbox: _, ...written } = readSettingsFile(project.settingsFile);
  const isSandboxed = inSandbox || Boolean(isWanted) || isSandboxOn();
  const own = isSandboxed ? withoutPowers(written) : written;
  return {
    headlessApprovals: false,
    ...user,
    ...own,
    checks: { ...user.checks, ...own.checks },
    agents: { ...user.agents, ...own.agents },
    ...(user.secretPatterns &&
      own.secretPatterns && { secretPatterns: [...user.secretPatterns, ...own.secretPatterns] }),
    ...((user.agentArgs || own.agentArgs) && { agentArgs: { ...user.agentArgs, ...own.agentArgs } }),
    ...(isSandboxed && { sandbox: { checks: { ...user.checks } } }),
  };
}

/** With the sandbox on, a project says neither which commands do a run's instructions nor who may approve. */
function withoutPowers(settings: Partial<Settings>): Partial<Settings> {
  const powers = ['agents', 'agentArgs', 'defaultAgent', 'headlessApprovals'];
  return Object.fromEntries(Object.entries(settings).filter(([key]) => !powers.includes(key)));
}

/** The checks that a sandboxed program may name: as they were pinned, or for a run that began outside, as they are. */
export function userChecksOf(project: Project, settings: Settings): Settings['checks'] {
  return settings.sandbox?.checks ?? readSettingsFile(project.userSettingsFile).checks ?? {};
}

/** What the runs of a project are filed under. */
export function projectKey(project: Project, settings: Settings): string {
  return settings.project ?? project.folder;
}

/** The settings, for a caller that is refused with `code` if they are broken. */
export function currentSettings(project: Project, code: ErrorCode, inSandbox = false): Settings {
  try {
    return readSettings(project, inSandbox);
  } catch (error) {
    throw error instanceof BadFile ? new StepchartError(code, `Fix the settings first. ${error.message}`) : error;
  }
}
