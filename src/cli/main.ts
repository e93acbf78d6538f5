import { CommanderError } from 'commander';
import { errorReply } from '../runs/view/errorReply.js';
import { createCli, withDefaultCommand } from './createCli.js';
import { guardProcess } from './guardProcess.js';
import { flushOutput, printError, printJson } from './output.js';

const WRONG_USAGE = 2;

guardProcess();
const wantsJson = process.argv.includes('--json');
try {
  await createCli().parseAsync(withDefaultCommand(process.argv.slice(2)), { from: 'user' });
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : WRONG_USAGE;
    const message = `${error.message.replace(/^error: /, '')}. See stepchart --help.`;
    if (wantsJson && error.exitCode !== 0) printJson({ ok: false, error: 'InvalidArgument', message });
  } else {
    process.exitCode = 1;
    (wantsJson ? printJson : printError)(errorReply(error));
  }
}
await flushOutput();
// A program may have left a timer running.
process.exit();
