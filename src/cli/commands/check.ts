import { type Command, Option } from 'commander';
import type { Invoke } from '../Invocation.js';
import { parseCount } from '../parseOptions.js';
import { examples } from './examples.js';

export function addCheckCommand(cli: Command, invoke: Invoke): void {
  cli
    .command('check')
    .description('find the mistakes in programs, and prove their gates')
    .argument('[programs...]', 'names or paths (default: all programs)')
    .option('--strict', 'fail on a warning too')
    .option('--explore', 'also run them on made-up results; no command or effect really runs')
    .addOption(
      new Option('--seed <number>', 'explore with other made-up results')
        .argParser(parseCount)
        .implies({ explore: true }),
    )
    .addHelpText(
      'after',
      examples('stepchart check', 'stepchart check fix-bug --strict', 'stepchart check ./draft.ts --explore'),
    )
    .action((programs, options) =>
      invoke(async (call) => (await import('../actions/check.js')).checkPrograms(call, programs, options)),
    );
}
