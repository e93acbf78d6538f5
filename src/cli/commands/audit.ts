import { type Command, Option } from 'commander';
import { examples } from '../examples.js';
import type { Invoke } from '../Invocation.js';
import { parseAge } from '../parseOptions.js';
import { runId } from './drive.js';

export function addAuditCommands(program: Command, invoke: Invoke): void {
  const actions = (): Promise<typeof import('../actions/audit.js')> => import('../actions/audit.js');

  program
    .command('history')
    .description("print a run's journal")
    .addArgument(runId())
    .addHelpText('after', examples('stepchart history 7f3a', 'stepchart history 7f3a --json'))
    .action((id) => invoke(async (call) => (await actions()).printHistory(call, id)));

  program
    .command('verify')
    .description("check a run's journal, state and pinned program, and print its head hash")
    .addArgument(runId())
    .option('--head <hash>', 'a head hash that you kept elsewhere, which the journal must hold')
    .addHelpText('after', examples('stepchart verify 7f3a', 'stepchart verify 7f3a --head "$(cat kept-hash)"'))
    .action((id, { head }) => invoke(async (call) => (await actions()).verifyRun(call, id, head)));

  program
    .command('prune')
    .description('delete old runs that have ended, after asking')
    .addOption(
      new Option('--older-than <age>', 'time since the last entry, in s, m, h, d or w')
        .argParser(parseAge)
        .default(parseAge('30d'), '30d'),
    )
    .option('--all-projects', "not only this project's")
    .option('--dry-run', 'only list them')
    .option('-y, --yes', 'do not ask')
    .addHelpText('after', examples('stepchart prune --dry-run', 'stepchart prune --older-than 2w --yes'))
    .action((options) => invoke(async (call) => (await actions()).pruneRuns(call, options)));

  program
    .command('backup')
    .description('copy the database, while runs go on')
    .argument('<file>', 'a file that does not exist yet')
    .addHelpText('after', examples('stepchart backup ~/backups/stepchart.db'))
    .action((file) => invoke(async (call) => (await actions()).backUp(call, file)));
}
