import { Console } from 'node:console';
import { Writable } from 'node:stream';
import type { Hider } from './Hider.js';

export type Fields = Readonly<Record<string, string | number | undefined>>;

/** One line of JSON on standard error for each thing that happens. */
export class Log {
  constructor(private readonly hider: Hider) {}

  /** `fields` must hold nothing that a caller wrote. A message may, and has the server's secrets taken out. */
  write(level: 'info' | 'warn' | 'error', event: string, fields: Fields = {}, message?: string): void {
    const line = { time: new Date().toISOString(), level, event, ...fields };
    process.stderr.write(`${JSON.stringify({ ...line, message: message && this.hider.secrets(message) })}\n`);
  }

  printed(text: string): void {
    this.write('warn', 'printed', {}, text.trimEnd());
  }

  /** Programs and libraries print in this process too, and a collector must still be able to parse every line. */
  captureConsole(): void {
    const lines = new Writable({
      write: (chunk, _, done) => {
        this.printed(String(chunk));
        done();
      },
    });
    globalThis.console = new Console(lines);
    // Node prints its warnings past the global console.
    process.removeAllListeners('warning').on('warning', ({ message }) => this.write('warn', 'warning', {}, message));
  }
}
