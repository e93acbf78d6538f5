// Arguments and options that several commands have.
import { Argument, type Command, Option } from 'commander';
import { collectPair, parseJson } from '../parseOptions.js';

export function runId(): Argument {
  return new Argument('<id>', "the run's id, or a unique prefix of it");
}

export function outputOption(): Option {
  return new Option('--output <file>', 'where to write it (default: standard output)');
}

export function withParams(command: Command): Command {
  return command
    .option('--param <key=value>', 'one param; repeat it for others, or for a list', collectPair)
    .option('--params <json>', 'all params, or - to read them from standard input', parseJson);
}
