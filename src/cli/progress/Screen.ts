import { createLogUpdate } from 'log-update';
import { plain } from '../../values/plain.js';

const FRAME_MS = 120;

/**
 * Progress on standard error, which leaves standard output to the result. Lines scroll by; on a terminal a live status
 * stands below them. While a question is asked, both wait.
 */
export class Screen {
  /** The live lines, given the number of the frame. */
  status: (frame: number) => readonly string[] = () => [];
  // Hiding the cursor would install signal handlers that end the process before its children.
  readonly #live = isLive() ? createLogUpdate(sized(process.stderr), { showCursor: true }) : undefined;
  readonly #timer = this.#live && setInterval(() => this.#draw(), FRAME_MS);
  #heldBack: string[] | undefined;
  #frame = 0;
  #isDrawn = false;

  /** `paint` colours the text once its control characters are spelt out. */
  say(text: string, paint = (line: string): string => line): void {
    const line = paint(plain(text));
    if (this.#heldBack) this.#heldBack.push(line);
    else this.write(`${line}\n`);
  }

  write(text: string): void {
    this.#erase();
    process.stderr.write(text);
  }

  hold(): void {
    this.#heldBack ??= [];
  }

  release(): void {
    for (const line of this.#heldBack ?? []) this.write(`${line}\n`);
    this.#heldBack = undefined;
  }

  close(): void {
    clearInterval(this.#timer);
    this.release();
    this.#erase();
  }

  #draw(): void {
    if (this.#heldBack) return;
    const lines = this.status(this.#frame++);
    if (lines.length > 0) this.#live?.(lines.join('\n'));
    else this.#erase();
    this.#isDrawn = lines.length > 0;
  }

  #erase(): void {
    if (this.#isDrawn) this.#live?.clear();
    this.#isDrawn = false;
  }
}

function isLive(): boolean {
  return process.stderr.isTTY && process.env.TERM !== 'dumb';
}

/** A container's terminal often gives its size as 0, into which nothing would fit. */
function sized(terminal: NodeJS.WriteStream): NodeJS.WriteStream {
  terminal.columns ||= 80;
  terminal.rows ||= 24;
  return terminal;
}
