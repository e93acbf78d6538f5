import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Invoke } from '../Invocation.js';
import { parseAge, parseCount } from '../parseOptions.js';
import { examples } from './examples.js';
import { withParams } from './shared.js';

export function addAutomateCommands(cli: Command, invoke: Invoke): void {
  withParams(cli.command('run'))
    .description('run a program with nobody watching: each instruction goes to a fresh headless agent')
    .argument('[program]', 'a name, or the path of a file')
    .addOption(new Option('--resume <id>', 'go on with a run instead').conflicts(['param', 'params']))
    .option('--agent <name>', "claude, codex, gemini, or one of the settings' agents")
    .option('--parallel <number>', 'agents at once (default: 4)', parseCount)
    .option('--max-cost <dollars>', 'stop once this much more is spent', parseDollars)
    .option('--max-tokens <number>', 'stop once this many more are used', parseCount)
    .option('--max-steps <number>', 'stop after this many more replies', parseCount)
    .option('--max-attempts <number>', 'stop when a step has failed this often (default: 3)', parseCount)
    .option('--timeout <time>', "for one attempt (default: the step's timeoutMinutes, else 60m)", parseDuration)
    .option('--detach', 'leave the run to stepchart worker')
    .addHelpText(
      'after',
      examples(
        'stepchart run hello --param names=Ada --agent claude',
        'stepchart run review-rounds --param confirm=false --max-cost 5',
        'stepchart run --resume 7f3a --agent codex --max-tokens 500000',
      ),
    )
    .action((name, options, command: Command) => {
      if ((name === undefined) === (options.resume === undefined))
        command.error("error: give either a program or '--resume <id>'");
      return invoke(async (call) => (await import('../actions/run.js')).runUnattended(call, name, options));
    });

  cli
    .command('worker')
    .description("keep serving this project's unattended runs, timers and effects")
    .option('--parallel <number>', 'agents at once, over all runs', parseCount, 4)
    .addHelpText('after', examples('stepchart worker', 'stepchart worker --project ~/code/shop --parallel 8'))
    .action(({ parallel }) => invoke(async (call) => (await import('../actions/worker.js')).work(call, parallel)));
}

function parseDollars(text: string): number {
  const dollars = /^\$?(\d{1,9}(?:\.\d*)?|\.\d+)$/.exec(text)?.[1];
  if (Number(dollars) >= 1e-9) return Number(dollars);
  throw new InvalidArgumentError('It must be an amount of US dollars above 0, such as 2.50.');
}

function parseDuration(text: string): number {
  const ms = /^\d{1,6}(?:\.\d+)?[smh]$/.test(text) ? parseAge(text) : 0;
  if (ms > 0) return ms;
  throw new InvalidArgumentError('It must be a time with its unit, such as 90s, 20m or 2h.');
}
