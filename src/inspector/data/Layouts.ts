import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { LRUCache } from 'lru-cache';
import type { Diagram } from '../../analysis/export/diagram/Diagram.js';
import type { Layout } from '../../analysis/export/svg/Layout.js';
import { packageFolder } from '../../project/installation.js';
import { StepchartError } from '../../values/StepchartError.js';
import { sha256 } from '../../values/sha256.js';
import { messageOf } from '../../values/text.js';

interface Answer {
  readonly key: string;
  readonly layout?: Layout;
  readonly problem?: string;
}

/** Lays each diagram out once. The page asks for a layout by its key, and so only when the chart has changed. */
export class Layouts {
  readonly #answers = new LRUCache<string, Promise<Answer>>({ max: 100 });
  readonly #waiting = new Map<string, (answer: Answer) => void>();
  // Started at once, so that Elk is loaded by the time that a person has opened the page.
  #thread: Worker | undefined = this.#startThread();

  keyOf(diagram: Diagram): string {
    const key = sha256(JSON.stringify(diagram));
    if (!this.#answers.get(key)) {
      this.#answers.set(key, new Promise((resolve) => this.#waiting.set(key, resolve)));
      this.#thread ??= this.#startThread();
      this.#thread.postMessage({ key, diagram });
    }
    return key;
  }

  async read(key: string): Promise<Layout> {
    const { layout, problem = 'it is no longer known. Reload the page' } = (await this.#answers.get(key)) ?? {};
    if (layout) return layout;
    throw new StepchartError('InvalidArgument', `This chart cannot be laid out: ${problem}.`);
  }

  #startThread(): Worker {
    const thread = new Worker(join(packageFolder, 'dist', 'layoutThread.js'), { resourceLimits: { stackSizeMb: 64 } });
    thread.on('message', (answer: Answer) => this.#settle(answer));
    thread.on('error', (error) => {
      this.#thread = undefined;
      for (const key of [...this.#waiting.keys()]) this.#settle({ key, problem: messageOf(error) });
    });
    thread.unref();
    return thread;
  }

  #settle(answer: Answer): void {
    this.#waiting.get(answer.key)?.(answer);
    this.#waiting.delete(answer.key);
  }
}
