import { Command, Option } from 'commander';
import { version } from '../project/installation.js';
import { findProject, type Project } from '../project/Project.js';
import { turnSandboxOn } from '../project/sandboxVariable.js';
import { addAuditCommands } from './commands/audit.js';
import { addAutomateCommands } from './commands/automate.js';
import { addCheckCommand } from './commands/check.js';
import { addConnectCommands } from './commands/connect.js';
import { addDecideCommands } from './commands/decide.js';
import { addDriveCommands } from './commands/drive.js';
import { examples } from './commands/examples.js';
import { addExportCommand } from './commands/export.js';
import { addImportCommand } from './commands/import.js';
import { addInspectCommand } from './commands/inspect.js';
import { addLessonsCommand } from './commands/lessons.js';
import { addRepairCommands } from './commands/repair.js';
import { addScaffoldCommands } from './commands/scaffold.js';
import { addServeCommands } from './commands/serve.js';
import { addTypesCommand } from './commands/types.js';
import type { Invoke } from './Invocation.js';
import { writeOut } from './output.js';

/** The command line's grammar. What a command needs is loaded only when it runs. */
export function createCli(): Command {
  const cli = new Command('stepchart')
    .description('Durable XState workflows that a coding agent drives over MCP.')
    .version(version)
    .option('--project <folder>', 'the project (default: the nearest folder with .claude/sequencer or .git)')
    .option('--json', 'print one JSON value')
    .option('--sandbox', 'run every program but the bundled ones with no files, network or environment')
    .on('option:sandbox', turnSandboxOn)
    .addOption(new Option('--watch', 'accepted; edits are always seen').hideHelp())
    .configureOutput({ writeOut })
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride()
    .addHelpText(
      'after',
      examples(
        'claude mcp add stepchart -- stepchart serve',
        'stepchart start hello --param names=Ada',
        'stepchart list',
      ),
    );
  const project = (): Project => findProject({ project: cli.opts().project });

  const invoke: Invoke = async (action) => {
    const { Invocation } = await import('./Invocation.js');
    const invocation = new Invocation(project(), Boolean(cli.opts().json));
    try {
      await action(invocation);
    } finally {
      await invocation.service.close();
    }
  };
  addServeCommands(cli.commandsGroup('Serve:'), invoke, project);
  addConnectCommands(cli.commandsGroup('Connect an agent:'), invoke, project);
  addDriveCommands(cli.commandsGroup('Drive:'), invoke);
  addAutomateCommands(cli.commandsGroup('Automate:'), invoke);
  addScaffoldCommands(cli.commandsGroup('Author:'), invoke);
  addCheckCommand(cli, invoke);
  addExportCommand(cli, invoke);
  addImportCommand(cli, invoke);
  addLessonsCommand(cli, invoke);
  addTypesCommand(cli, invoke);
  addDecideCommands(cli.commandsGroup('Decide, as a person:'), invoke);
  addInspectCommand(cli.commandsGroup('Look:'), invoke);
  addAuditCommands(cli.commandsGroup('Audit:'), invoke);
  addRepairCommands(cli.commandsGroup('Repair:'), invoke);
  return cli.commandsGroup('Help:').helpCommand(true);
}

/** The arguments to parse: those of a bare `stepchart` get the command that it stands for. */
export function withDefaultCommand(args: readonly string[]): string[] {
  const isGlobalOption = (arg: string, index: number): boolean =>
    /^--(watch|json|sandbox|project(=.*)?)$/s.test(arg) || args[index - 1] === '--project';
  if (!args.every(isGlobalOption) || args.at(-1) === '--project') return [...args];
  return [...args, process.stdin.isTTY ? '--help' : 'serve'];
}
