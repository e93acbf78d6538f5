import { type Command, Option } from 'commander';
import { formats } from '../../analysis/export/formats.js';
import { examples } from '../examples.js';
import type { Invoke } from '../Invocation.js';

export function addExportCommand(program: Command, invoke: Invoke): void {
  program
    .command('export')
    .description('write a program for Stately Studio, as a diagram, or as a skill')
    .argument('<program>', 'a name, or the path of a file')
    .addOption(new Option('--format <format>', 'what to write').choices(formats).makeOptionMandatory())
    .option('--output <file>', 'where to write it (default: standard output)')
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
