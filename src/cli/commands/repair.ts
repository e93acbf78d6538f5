import type { Command } from 'commander';
import type { Invoke } from '../Invocation.js';
import { collectPair, parseCount } from '../parseOptions.js';
import { examples } from './examples.js';
import { runId } from './shared.js';

export function addRepairCommands(cli: Command, invoke: Invoke): void {
  const actions = (): Promise<typeof import('../actions/repair.js')> => import('../actions/repair.js');

  cli
    .command('fork')
    .description('start a new run from an earlier step of another')
    .addArgument(runId())
    .requiredOption('--at <step>', 'the step that the new run asks first', parseCount)
    .addHelpText('after', examples('stepchart fork 7f3a --at 3'))
    .action((id, { at }) => invoke(async (call) => (await actions()).forkRun(call, id, at)));

  cli
    .command('migrate')
    .description('move an open or failed run to its edited program and settings; for a person')
    .addArgument(runId())
    .option('--dry-run', 'only say whether it can be done')
    .option('--map <old=new>', 'a renamed state or actor; repeat it for others', collectPair)
    .addHelpText(
      'after',
      examples('stepchart migrate 7f3a --dry-run', 'stepchart migrate 7f3a --map testing=verifying'),
    )
    .action((id, options) => invoke(async (call) => (await actions()).migrateRun(call, id, options)));
}
