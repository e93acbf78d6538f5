import { type Command, Option } from 'commander';
import { EXPORT_FORMATS } from '../../analysis/export/ExportFormat.js';
import type { Invoke } from '../Invocation.js';
import { examples } from './examples.js';
import { outputOption } from './shared.js';

export function addExportCommand(cli: Command, invoke: Invoke): void {
  cli
    .command('export')
    .description('write a program for Stately Studio, as a diagram, or as a skill')
    .argument('<program>', 'a name, or the path of a file')
    .addOption(new Option('--format <format>', 'what to write').choices(EXPORT_FORMATS).makeOptionMandatory())
    .addOption(outputOption())
    .addHelpText(
      'after',
      examples(
        'stepchart export hello --format mermaid',
        'stepchart export ./deploy.ts --format svg --output deploy.svg',
        'stepchart export hello --format skill --output .claude/skills/hello/SKILL.md',
      ),
    )
    .action((name, options) =>
      invoke(async (call) => (await import('../actions/export.js')).exportProgram(call, name, options)),
    );
}
