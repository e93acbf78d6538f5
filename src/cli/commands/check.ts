import type { Command } from 'commander';
import { examples } from '../examples.js';
import type { Invoke } from '../Invocation.js';

export function addCheckCommand(program: Command, invoke: Invoke): void {
  program
    .command('check')
    .description('find the mistakes in programs, and prove their gates, without running them')
    .argument('[programs...]', 'names or paths (default: all programs)')
    .option('--strict', 'fail on a warning too')
    .addHelpText(
      'after',
      examples('stepchart check', 'stepchart check fix-bug --strict', 'stepchart check ./draft.ts --json'),
    )
    .action((programs, options) =>
      invoke(async (call) => (await import('../actions/check.js')).checkPrograms(call, programs, options)),
    );
}
