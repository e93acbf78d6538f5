import { join } from 'node:path';
import { LineProcess } from './LineProcess.js';
import { benchFolder, environmentIn, projectIn } from './places.js';
import { noteBytes } from './server.js';

/** A process that does steps by itself and times them: the other end of `drivers/serveSteps.js`. */
export class Driver extends LineProcess {
  /** `script` is relative to the benchmark's folder, and gets `options` as its argument. */
  constructor(script: string, options: object, env: NodeJS.ProcessEnv) {
    super([join(benchFolder, script), JSON.stringify(options)], env);
  }

  /** Starts new runs, in place of those before. */
  async begin({ keep = false, runs = 1 } = {}): Promise<this> {
    await this.request('begin', { keep, runs, noteBytes: noteBytes(keep) });
    return this;
  }

  /** All runs do `count` steps, side by side. Gives the time of each step. */
  async steps(count: number): Promise<number[]> {
    return JSON.parse(await this.request('steps', { count })).result;
  }

  /** How durable its commits are, as its own connection reports. */
  async settings(): Promise<string> {
    return JSON.parse(await this.request('settings')).result;
  }
}

export function startInProcess(folder: string, env?: NodeJS.ProcessEnv): Driver {
  return new Driver('drivers/inProcess.js', projectIn(folder, env), environmentIn(folder, env));
}
