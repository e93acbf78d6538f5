import type { FileProblem } from '../steps/Host.js';
import type { Program } from './Program.js';
import { Sources, type Stamps } from './Sources.js';

/** What came of reading one file. */
export type Reading = { readonly file: string } & (
  | { readonly program: Program; readonly problem?: undefined }
  | { readonly program?: undefined; readonly problem: FileProblem }
);

interface Build {
  readonly sources: Sources;
  readonly reading: Reading;
}

/** Builds a program's file, unless that was done before and none of its sources has changed. */
export class BuildCache {
  readonly #trusted = new Map<string, Build>();
  readonly #sandboxed = new Map<string, Build>();

  async read(file: string, isSandboxed: boolean, stamps: Stamps): Promise<Reading> {
    const builds = isSandboxed ? this.#sandboxed : this.#trusted;
    const build = builds.get(file);
    if (build?.sources.areUnchanged(stamps)) return build.reading;

    // Building needs XState and ajv, which a command that only reads runs should not wait for.
    const { buildProgram } = await import('./buildProgram.js');
    const sources = new Sources();
    const { reading, isWorthKeeping } = await buildProgram(file, sources, isSandboxed);
    if (isWorthKeeping) builds.set(file, { sources, reading });
    return reading;
  }
}
