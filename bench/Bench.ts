import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** What one part of the benchmark works with. */
export class Bench {
  readonly #root = realpathSync(mkdtempSync(join(tmpdir(), 'stepchart-bench-')));
  /** The most rounds that a row has had. */
  mostRounds = 1;

  constructor(readonly isQuick: boolean) {}

  /** An empty folder, which serves as a project and as the home folder. */
  folder(): string {
    return mkdtempSync(join(this.#root, 'project-'));
  }

  async rounds<T>(count: number, measure: () => Promise<T> | T): Promise<T[]> {
    const samples: T[] = [];
    while (samples.length < (this.isQuick ? 1 : count)) samples.push(await measure());
    this.mostRounds = Math.max(this.mostRounds, samples.length);
    return samples;
  }

  clear(): void {
    rmSync(this.#root, { recursive: true, force: true });
  }
}
