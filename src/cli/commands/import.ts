import { type Command, Option } from 'commander';
import { IMPORT_FORMATS } from '../../formats/ImportFormat.js';
import type { Invoke } from '../Invocation.js';
import { examples } from './examples.js';

export function addImportCommand(cli: Command, invoke: Invoke): void {
  cli
    .command('import')
    .description("turn another tool's workflow, or a Markdown procedure, into a chart")
    .argument('[path]', 'a file, or a folder of them (default: list what is in the usual folders)')
    .addOption(
      new Option('--format <format>', 'read it as this (default: what its content shows)').choices(IMPORT_FORMATS),
    )
    .option('--name <name>', "the program's name (default: the workflow's own)")
    .option('--dry-run', 'print the chart, and save nothing')
    .option('--global', 'save it for all your projects')
    .option('--force', 'replace a chart of the same name')
    .addHelpText(
      'after',
      examples('stepchart import', 'stepchart import workflows/', 'stepchart import docs/release.md --dry-run'),
    )
    .action((path, options) =>
      invoke(async (call) => {
        const { importPath, listImportable } = await import('../actions/import.js');
        await (path === undefined ? listImportable(call, options.format) : importPath(call, path, options));
      }),
    );
}
