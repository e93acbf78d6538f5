import type { Command } from 'commander';
import type { Invoke } from '../Invocation.js';
import { parsePort } from '../parseOptions.js';
import { examples } from './examples.js';

export function addInspectCommand(cli: Command, invoke: Invoke): void {
  cli
    .command('inspect')
    .description('serve a live page of runs, programs and stats on this machine, and print its address')
    .argument('[id]', 'the run to open, or a unique prefix of its id')
    .option('--port <number>', '0 picks a free one (default: 7837, or a free one if that is taken)', parsePort)
    .option('--stately', "also show runs in Stately's hosted inspector, which is sent their data")
    .option('--reveal', 'do not mask secrets')
    .addHelpText(
      'after',
      examples('stepchart inspect', 'stepchart inspect 7f3a --port 0', 'stepchart inspect 7f3a --stately'),
    )
    .action((id, options) =>
      invoke(async (call) => (await import('../actions/inspect.js')).inspect(call, id, options)),
    );
}
