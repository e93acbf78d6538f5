import { limits } from '../../../values/limits.js';

const HALF = limits.commandOutputBytes / 2;

/** Keeps the first and the last of what a command prints, however much that is. */
export class OutputBuffer {
  readonly #head: Buffer[] = [];
  #tail: Buffer[] = [];
  #tailBytes = 0;
  #bytes = 0;

  add(chunk: Buffer): void {
    const room = Math.max(HALF - this.#bytes, 0);
    this.#bytes += chunk.length;
    if (room > 0) this.#head.push(chunk.subarray(0, room));
    if (room >= chunk.length) return;
    this.#tail.push(chunk.subarray(room));
    this.#tailBytes += chunk.length - room;
    if (this.#tailBytes > 4 * HALF) {
      this.#tail = [Buffer.concat(this.#tail).subarray(-HALF)];
      this.#tailBytes = HALF;
    }
  }

  text(): string {
    const omitted = this.#bytes - 2 * HALF;
    if (omitted <= 0) return Buffer.concat([...this.#head, ...this.#tail]).toString();
    const note = `[… ${omitted} bytes omitted: the output is cut to its first and last ${HALF / 1024} KiB …]`;
    return `${Buffer.concat(this.#head)}\n${note}\n${Buffer.concat(this.#tail).subarray(-HALF)}`;
  }
}
