import type { Command } from 'commander';
import type { Invoke } from '../Invocation.js';
import { parseCount } from '../parseOptions.js';
import { examples } from './examples.js';
import { runId } from './shared.js';

export function addDecideCommands(cli: Command, invoke: Invoke): void {
  for (const verb of ['approve', 'reject'] as const) {
    cli
      .command(verb)
      .description(`${verb} what a run asks a person`)
      .addArgument(runId())
      .option('--step <number>', 'which approval, when several are open', parseCount)
      .option('--choice <choice>', 'one of the choices that the approval offers')
      .option('--note <text>', 'a note for the program and the journal')
      .addHelpText(
        'after',
        examples(`stepchart ${verb} 7f3a`, `stepchart ${verb} 7f3a --step 4 --note 'See my comments'`),
      )
      .action((id, options) =>
        invoke(async (call) => (await import('../actions/decide.js')).decideStep(call, id, verb, options)),
      );
  }
}
