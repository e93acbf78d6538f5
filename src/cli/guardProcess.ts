import { messageOf } from '../values/text.js';

const { stdout, stderr } = process;
const writeToStdout = stdout.write.bind(stdout);

/** The only way to standard output, once the process is guarded. */
export function writeOut(text: string): void {
  writeToStdout(text);
}

export interface Guard {
  /** Aborts on the first request to stop. A second one ends the process at once. */
  readonly stop: AbortSignal;
  flush(): Promise<unknown>;
}

/** Programs run in this process, and nothing that they print or throw later may break its output or end it. */
export function guardProcess(): Guard {
  stdout.write = stderr.write.bind(stderr);
  const report = (error: unknown): void =>
    console.error(
      `stepchart: an error was thrown outside any step: ${error instanceof Error ? error.stack : messageOf(error)}`,
    );
  process.on('uncaughtException', report).on('unhandledRejection', report);

  const stopping = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.once(signal, () => stopping.abort());
  stdout.on('error', () => stopping.abort());
  stderr.on('error', () => {});

  return { stop: stopping.signal, flush: () => new Promise((resolve) => writeToStdout('', resolve)) };
}
