import { type Command, Option } from 'commander';
import type { Invoke } from '../Invocation.js';
import { parseCount, parseJson } from '../parseOptions.js';
import { examples } from './examples.js';
import { runId, withParams } from './shared.js';

export function addDriveCommands(cli: Command, invoke: Invoke): void {
  const actions = (): Promise<typeof import('../actions/drive.js')> => import('../actions/drive.js');

  cli
    .command('programs')
    .description('list the programs that can be started')
    .argument('[filter]', 'part of a name or description')
    .addHelpText('after', examples('stepchart programs', 'stepchart programs review --json'))
    .action((filter) => invoke(async (call) => (await actions()).listPrograms(call, filter)));

  withParams(cli.command('start'))
    .description('start a run')
    .argument('<program>', 'a name, or the path of a file')
    .addHelpText(
      'after',
      examples(
        'stepchart start hello --param names=Ada --param names=Grace',
        `stepchart start ./deploy.ts --params '{"target": "staging"}'`,
      ),
    )
    .action((name, options) => invoke(async (call) => (await actions()).startRun(call, name, options)));

  cli
    .command('next')
    .description('answer an instruction')
    .addArgument(runId())
    .requiredOption('--step <number>', 'the step that you answer', parseCount)
    .addOption(
      new Option('--result <json>', 'its result, or - to read it from standard input')
        .argParser(parseJson)
        .conflicts('error'),
    )
    .option('--error <text>', 'why it cannot be done')
    .addHelpText(
      'after',
      examples(
        `stepchart next 7f3a --step 1 --result '{"message": "Hello"}'`,
        `stepchart next 7f3a --step 2 --error 'There is no such branch'`,
      ),
    )
    .action((id, { step, result, error }, command: Command) => {
      if (result === undefined && !error) command.error("error: give '--result <json>' or '--error <text>'");
      const reply = result ? { result: result.value } : { error };
      return invoke(async (call) => (await actions()).answerStep(call, id, step, reply));
    });

  cli
    .command('show')
    .description('show where a run is')
    .addArgument(runId())
    .addHelpText('after', examples('stepchart show 7f3a'))
    .action((id) => invoke(async (call) => (await import('../actions/show.js')).showRun(call, id)));

  cli
    .command('list')
    .description("list this project's runs, newest first")
    .addOption(new Option('--filter <which>', 'which runs').choices(['active', 'terminal', 'all']).default('all'))
    .option('--all-projects', "not only this project's")
    .option('--closed', 'list closed runs instead')
    .option('--limit <number>', 'runs on a page', parseCount, 50)
    .option('--cursor <cursor>', 'go on where the last page ended')
    .addHelpText('after', examples('stepchart list --filter active', 'stepchart list --closed'))
    .action((options) => invoke(async (call) => (await import('../actions/list.js')).listRuns(call, options)));

  cli
    .command('resume')
    .description('go on with a run, reopening it if it is closed')
    .addArgument(runId())
    .option('--here', "move the run to this project's folder")
    .addHelpText('after', examples('stepchart resume 7f3a', 'stepchart resume 7f3a --here'))
    .action((id, options) => invoke(async (call) => (await actions()).resumeRun(call, id, options)));

  cli
    .command('close')
    .description('put a run aside; it can be resumed')
    .addArgument(runId())
    .option('--delete-log', 'delete the run for good, leaving one line behind')
    .addHelpText('after', examples('stepchart close 7f3a'))
    .action((id, { deleteLog = false }) => invoke(async (call) => (await actions()).closeRun(call, id, deleteLog)));

  cli
    .command('send')
    .description("send a run one of the events in its program's meta.events")
    .addArgument(runId())
    .argument('<event>', "the event's name")
    .option('--data <json>', 'its data, or - to read it from standard input', parseJson)
    .addHelpText('after', examples(`stepchart send 7f3a deployed --data '{"version": "1.4.0"}'`))
    .action((id, event, { data }) => invoke(async (call) => (await actions()).sendEvent(call, id, event, data?.value)));

  cli
    .command('cancel')
    .description('abort a run for good, ending its commands')
    .addArgument(runId())
    .option('--note <text>', 'why')
    .addHelpText('after', examples(`stepchart cancel 7f3a --note 'Fixed by hand'`))
    .action((id, { note }) => invoke(async (call) => (await actions()).cancelRun(call, id, note)));
}
