import { messageOf } from '../values/text.js';
import { askToStop } from './stopSignal.js';

/** Programs run in this process, and nothing that they print or throw later may break its output or end it. */
export function guardProcess(): void {
  const { stdout, stderr } = process;
  stdout.write = stderr.write.bind(stderr);
  const report = (error: unknown): void =>
    console.error(
      `stepchart: an error was thrown outside any step: ${error instanceof Error ? error.stack : messageOf(error)}`,
    );
  process.on('uncaughtException', report).on('unhandledRejection', report);

  stdout.on('error', askToStop);
  stderr.on('error', () => {});
}
