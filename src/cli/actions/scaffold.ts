import { type Initialized, init } from '../../scaffold/init.js';
import { newProgram } from '../../scaffold/newProgram.js';
import { plain } from '../../values/plain.js';
import { commandLine } from '../../values/shellWord.js';
import { paragraphs } from '../format/paragraphs.js';
import { shortPath } from '../format/shortPath.js';
import type { Invocation } from '../Invocation.js';
import { color } from '../output.js';

export async function initProject(call: Invocation): Promise<void> {
  const { project } = call.service;
  call.print(init(project), (initialized) => formatInitialized(initialized, project.settingsFile));
}

function formatInitialized({ checks, written, kept }: Initialized, settingsFile: string): string {
  const found = Object.entries(checks).map(([name, argv]) => `  ${name}: ${commandLine(argv)}`);
  const heading = written.includes(settingsFile)
    ? 'Checks:'
    : 'The settings were kept. These checks were found, if you want to add them:';
  const none = `No test, lint or build command was found. Add yours to "checks" in ${shown(settingsFile)}: "test": ["npm", "test"]`;
  return paragraphs([
    [...written.map(wrote), ...kept.map((file) => `${color.dim('Kept ')} ${shown(file)}`)].join('\n'),
    found.length > 0 ? [heading, ...found].join('\n') : written.includes(settingsFile) && none,
    'Next: stepchart new my-task',
  ]);
}

export async function createProgramFile(
  call: Invocation,
  name: string,
  options: { yaml?: boolean; global?: boolean; from?: string },
): Promise<void> {
  const { catalog, project } = call.service;
  const [folder = ''] = options.global ? project.sharedProgramFolders : project.programFolders;
  const from = options.from === undefined ? undefined : await catalog.findOrOpen(options.from, process.cwd());
  call.print(
    await newProgram(catalog, folder, name, { yaml: options.yaml, from }),
    ({ written }) =>
      `${written.map(wrote).join('\n')}\n\nEdit it, then: stepchart check ${name}, and stepchart start ${name}`,
  );
}

function wrote(file: string): string {
  return `${color.green('Wrote')} ${shown(file)}`;
}

function shown(file: string): string {
  return plain(shortPath(file));
}
