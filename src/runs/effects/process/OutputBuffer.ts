import { limits } from '../../../values/limits.js';

/** Keeps the first and the last of what a command prints, however much that is. */
export class OutputBuffer {
  readonly #head: Buffer[] = [];
  #tail: Buffer[] = [];
  #tailBytes = 0;
  #bytes = 0;
  readonly #half: number;

  constructor(keptBytes: number = limits.commandOutputBytes) {
    this.#half = keptBytes / 2;
  }

  get isCut(): boolean {
    return this.#bytes > 2 * this.#half;
  }

  add(chunk: Buffer): void {
    const room = Math.max(this.#half - this.#bytes, 0);
    this.#bytes += chunk.length;
    if (room > 0) this.#head.push(chunk.subarray(0, room));
    if (room >= chunk.length) return;
    this.#tail.push(chunk.subarray(room));
    this.#tailBytes += chunk.length - room;
    if (this.#tailBytes > 4 * this.#half) {
      this.#tail = [Buffer.concat(this.#tail).subarray(-this.#half)];
      this.#tailBytes = this.#half;
    }
  }

  text(): string {
    const omitted = this.#bytes - 2 * this.#half;
    if (omitted <= 0) return Buffer.concat([...this.#head, ...this.#tail]).toString();
    const note = `[… ${omitted} bytes omitted: the output is cut to its first and last ${this.#half / 1024} KiB …]`;
    return `${Buffer.concat(this.#head)}\n${note}\n${Buffer.concat(this.#tail).subarray(-this.#half)}`;
  }
}
