import { Catalog } from '../../programs/Catalog.js';
import { checkNamedChecks } from '../../programs/checkStart.js';
import { canRun } from '../../project/canRun.js';
import { isBundled } from '../../project/installation.js';
import type { Project } from '../../project/Project.js';
import { readSettings } from '../../project/readSettings.js';
import { formatProblem } from '../../project/readText.js';
import { heedUserSettings, isSandboxOn } from '../../project/sandboxSwitch.js';
import { count } from '../../values/count.js';
import { messageOf, quote } from '../../values/text.js';
import { type Finding, failed, ok, warning } from './Check.js';

export function checkSettings(project: Project): Finding[] {
  const { checks, agents } = readSettings(project);
  const missing = Object.entries({ check: checks, agent: agents }).flatMap(([kind, commands]) =>
    Object.entries(commands).flatMap(([name, [command = '']]) =>
      canRun(command, project.folder)
        ? []
        : warning(
            `The ${kind} ${quote(name)} runs ${quote(command)}, which is not found.`,
            'Install it, or change the settings.',
          ),
    ),
  );
  return [ok(`${count(Object.keys(checks).length, 'check')}, for the project ${project.folder}`), ...missing];
}

export async function checkPrograms(project: Project, hasSettings: boolean): Promise<Finding[]> {
  heedUserSettings(project.userSettingsFile);
  const catalog = new Catalog(project.programFolders);
  const { programs, problems } = await catalog.list();
  const findings = problems.map((problem) =>
    // agent-sequencer may still be running it.
    (problem.file.endsWith('.py') ? warning : failed)(
      formatProblem(problem),
      'Fix the file, or move it out of the programs folder.',
    ),
  );
  for (const { name } of hasSettings ? programs : []) {
    const program = await catalog.find(name).catch(() => undefined);
    try {
      // A project need not have what every bundled program asks for.
      if (program && !isBundled(program.file)) checkNamedChecks(program, readSettings(project), project);
    } catch (error) {
      findings.push(warning(messageOf(error), 'Add that check, or run: stepchart init'));
    }
  }
  return [
    ok(`${count(programs.length, 'program')} loaded${isSandboxOn() ? ', with the sandbox on' : ''}`),
    ...findings,
  ];
}
