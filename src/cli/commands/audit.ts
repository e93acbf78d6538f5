import { type Command, Option } from 'commander';
import { historyFormats } from '../../telemetry/export/historyFormats.js';
import type { Invoke } from '../Invocation.js';
import { parseAge } from '../parseOptions.js';
import { parseSince, parseUntil } from '../parseTime.js';
import { examples } from './examples.js';
import { outputOption, runId } from './shared.js';

export function addAuditCommands(cli: Command, invoke: Invoke): void {
  const reveal = (): Option => new Option('--reveal', 'show secrets, which are otherwise masked');

  cli
    .command('history')
    .description("print a run's journal, export it, or write a report of the run")
    .addArgument(runId())
    .addOption(
      new Option('--format <format>', "default: by the output's extension, or a table").choices(historyFormats),
    )
    .addOption(outputOption())
    .addOption(reveal())
    .addHelpText(
      'after',
      examples(
        'stepchart history 7f3a',
        'stepchart history 7f3a --format jsonl',
        'stepchart history 7f3a --format html --output report.html',
      ),
    )
    .action((id, options) =>
      invoke(async (call) => (await import('../actions/history.js')).printHistory(call, id, options)),
    );

  cli
    .command('stats')
    .description('count and time runs, by program and by state')
    .option('--program <name>', 'only its runs')
    .addOption(
      new Option('--outcome <outcome>', 'only runs that stand so').choices(['completed', 'aborted', 'failed', 'open']),
    )
    .option('--caller <name>', 'only runs in which this channel, client or user did something')
    .option('--since <time>', 'only runs started since a date, a time, or an age such as 7d', parseSince)
    .option('--until <time>', 'only runs started until then; a date includes its whole day', parseUntil)
    .option('--all-projects', "not only this project's")
    .addOption(reveal())
    .addHelpText(
      'after',
      examples('stepchart stats --since 7d', 'stepchart stats --program review-rounds --outcome failed --json'),
    )
    .action((options) => invoke(async (call) => (await import('../actions/stats.js')).printStats(call, options)));

  cli
    .command('verify')
    .description("check a run's journal, state and pinned program, and print its head hash")
    .addArgument(runId())
    .option('--head <hash>', 'a head hash that you kept elsewhere, which the journal must hold')
    .addHelpText('after', examples('stepchart verify 7f3a', 'stepchart verify 7f3a --head "$(cat kept-hash)"'))
    .action((id, { head }) => invoke(async (call) => (await import('../actions/verify.js')).verifyRun(call, id, head)));

  cli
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
    .action((options) => invoke(async (call) => (await import('../actions/prune.js')).pruneRuns(call, options)));

  cli
    .command('backup')
    .description('copy the database, while runs go on')
    .argument('<file>', 'a file that does not exist yet')
    .addHelpText('after', examples('stepchart backup ~/backups/stepchart.db'))
    .action((file) => invoke(async (call) => (await import('../actions/backup.js')).backUp(call, file)));

  cli
    .command('copy')
    .description('copy runs to or from another store, with their journals')
    .argument('[id...]', 'runs, or unique prefixes of their ids (default: all, of all projects)')
    .option('--from <store>', 'a postgres:// URL, an SQLite file, or its folder (default: the store in use)')
    .option('--to <store>', 'the same')
    .addHelpText(
      'after',
      examples(
        'stepchart copy --to postgres://stepchart@db.example/stepchart',
        'stepchart copy --from ~/.claude/sequencer/state',
        'stepchart copy 7f3a --to evidence.db',
      ),
    )
    .action((ids, options, command: Command) => {
      if (!options.from && !options.to) command.error('error: name the other store, with --to or --from');
      return invoke(async (call) => (await import('../actions/copy.js')).copyBetween(call, ids, options));
    });
}
