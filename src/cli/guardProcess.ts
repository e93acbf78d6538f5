import { messageOf } from '../values/text.js';

const { stdout, stderr } = process;
const writeToStdout = stdout.write.bind(stdout);

/** The only way to standard output, once the process is guarded. */
export function writeOut(text: string): void {
  writeToStdout(text);
}

const stopping = new AbortController();
let isCatchingSignals = false;

/**
 * For a command that must tidy up: aborts on the first request to stop, and a second one ends the process at once.
 * Until this is called a signal ends the process as usual, even while it computes or waits for input.
 */
export function stopSignal(): AbortSignal {
  if (!isCatchingSignals)
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.once(signal, () => stopping.abort());
  isCatchingSignals = true;
  return stopping.signal;
}

export function flushOutput(): Promise<unknown> {
  return new Promise((resolve) => writeToStdout('', resolve));
}

/** Programs run in this process, and nothing that they print or throw later may break its output or end it. */
export function guardProcess(): void {
  stdout.write = stderr.write.bind(stderr);
  const report = (error: unknown): void =>
    console.error(
      `stepchart: an error was thrown outside any step: ${error instanceof Error ? error.stack : messageOf(error)}`,
    );
  process.on('uncaughtException', report).on('unhandledRejection', report);

  stdout.on('error', () => stopping.abort());
  stderr.on('error', () => {});
}
