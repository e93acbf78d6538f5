import { existsSync, readdirSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { isBundled } from '../project/installation.js';
import { isFolder } from '../project/isFolder.js';
import { formatProblem } from '../project/readText.js';
import { adviceOnSettings, heedUserSettings, isSandboxOn } from '../project/sandboxSwitch.js';
import type { FileProblem, ProgramListing } from '../steps/Host.js';
import { count } from '../values/count.js';
import { StepchartError } from '../values/StepchartError.js';
import { messageOf, nearestNames, quote, quoteAll } from '../values/text.js';
import { BuildCache, type Reading } from './BuildCache.js';
import { hasProgramExtension, isProgramName, isPythonFile, stemOf } from './fileNames.js';
import { listingOf } from './listingOf.js';
import type { Program } from './Program.js';
import type { Stamps } from './Sources.js';

const PYTHON_ADVICE =
  'A Python program is not runnable here. Port it to an XState machine: see docs/programs.md in the package.';

/** Which programs are kept in the sandbox even when this process has it off. */
export type Confined = 'none' | 'allButBundled' | 'all';

/** The programs in a list of folders, as their files are now. An unchanged file is not built again. */
export class Catalog {
  readonly #cache: BuildCache;

  constructor(
    readonly folders: readonly string[],
    cache = new BuildCache(),
    readonly confined: Confined = 'none',
  ) {
    this.#cache = cache;
  }

  /** A catalog of other folders, which shares what this one has built. */
  over(folders: readonly string[]): Catalog {
    return new Catalog(folders, this.#cache, this.confined);
  }

  confining(confined: Confined): Catalog {
    return new Catalog(this.folders, this.#cache, confined);
  }

  sandboxes(file: string): boolean {
    return isConfined(file, this.#confinedNow());
  }

  /** Every program file, in the order of the search, shadowed and broken ones too. */
  async readAll(): Promise<Reading[]> {
    return (await Promise.all(this.folders.map((folder) => this.#readFolder(folder)))).flat();
  }

  /** Every program whose name or description holds `filter`, and every file that could not be loaded. */
  async list(filter?: string): Promise<ProgramListing> {
    return listingOf(await this.readAll(), filter);
  }

  /** The first program of that name. */
  async find(name: string): Promise<Program> {
    const seen: Reading[] = [];
    for (const folder of this.folders) {
      // A file that is named for its program owns that name, so the folder's other files need not be built.
      const namesakes = await this.#readFolder(folder, name);
      const readings = namesakes.some(({ program }) => program?.name === name)
        ? namesakes
        : await this.#readFolder(folder);
      const found = readings.find(({ program }) => program?.name === name)?.program;
      if (found) return found;
      seen.push(...readings);
      // Going on would start the very program that the broken file was written to replace.
      const broken = readings.find(({ file, problem }) => problem && stemOf(file) === name && !isPythonFile(file));
      if (broken?.problem) throw cannotLoad(broken.problem);
    }
    throw notFound(name, seen);
  }

  /** For callers that may name any file: a path is relative to `folder`. */
  async findOrOpen(nameOrPath: string, folder: string): Promise<Program> {
    const isPath = /[\\/]/.test(nameOrPath) || hasProgramExtension(nameOrPath);
    const file = resolve(folder, nameOrPath);
    return isPath && existsSync(file) ? this.open(file) : this.find(nameOrPath);
  }

  /** The program in a file, wherever that is. */
  async open(file: string): Promise<Program> {
    const { program, problem } = await this.read(file);
    if (problem) throw cannotLoad(problem);
    return program;
  }

  /** One file, wherever it is, as a program or a problem. */
  read(file: string): Promise<Reading> {
    heedUserSettings();
    return this.#read(file, this.sandboxes(file), new Map());
  }

  /** With `stem`, only the files of that name. */
  async #readFolder(folder: string, stem?: string): Promise<Reading[]> {
    let files: string[];
    try {
      files = programFilesIn(folder).filter((file) => stem === undefined || stemOf(file) === stem);
    } catch (error) {
      return [{ file: folder, problem: { file: folder, message: `The folder cannot be read: ${messageOf(error)}` } }];
    }
    if (files.length === 0) return [];
    heedUserSettings();
    const confined = this.#confinedNow();
    const stamps: Stamps = new Map();
    return withNameClashes(
      await Promise.all(files.map((file) => this.#read(file, isConfined(file, confined), stamps))),
    );
  }

  #read(file: string, isSandboxed: boolean, stamps: Stamps): Promise<Reading> {
    if (isPythonFile(file)) return Promise.resolve({ file, problem: { file, message: PYTHON_ADVICE } });
    const reading = this.#cache.read(file, isSandboxed, stamps);
    return isSandboxed ? reading.then(withAdviceOnSettings) : reading;
  }

  #confinedNow(): Confined {
    return this.confined === 'none' && isSandboxOn() ? 'allButBundled' : this.confined;
  }
}

function isConfined(file: string, confined: Confined): boolean {
  return confined === 'all' || (confined === 'allButBundled' && !isBundled(file));
}

function programFilesIn(folder: string): string[] {
  if (!isFolder(folder)) return [];
  // Normalized once, where `join` would do it for each file.
  const prefix = join(folder, sep);
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => isProgramName(entry.name) && (entry.isFile() || !isFolder(prefix + entry.name)))
    .map(({ name }) => name)
    .sort()
    .map((name) => prefix + name);
}

/** A user who never asked for the sandbox would be puzzled by its refusal alone. */
function withAdviceOnSettings(reading: Reading): Reading {
  const { file, problem } = reading;
  const advice = problem && adviceOnSettings();
  return advice ? { file, problem: { ...problem, message: `${advice} ${problem.message}` } } : reading;
}

/** Shadowing across folders is on purpose. Within one folder it is a mistake, usually a copied file. */
function withNameClashes(readings: readonly Reading[]): Reading[] {
  const owners = new Map<string, string>();
  for (const { file, program } of readings) {
    if (program && (!owners.has(program.name) || stemOf(file) === program.name)) owners.set(program.name, file);
  }
  return readings.map((reading) => {
    const { file, program } = reading;
    const owner = program && owners.get(program.name);
    if (!program || owner === file) return reading;
    const message = `The name ${quote(program.name)} is taken by ${owner}. Give this machine another id.`;
    return { file, problem: { file, message } };
  });
}

function cannotLoad(problem: FileProblem): StepchartError {
  return new StepchartError('StartFailed', `The program cannot be loaded. ${formatProblem(problem)}`);
}

function notFound(name: string, readings: readonly Reading[]): StepchartError {
  const names = [...new Set(readings.flatMap(({ program }) => program?.name ?? []))];
  const namesake = readings.find(({ file }) => stemOf(file) === name);
  const problems = readings.filter(({ problem }) => problem).length;
  const hints = [
    `There is no program named ${quote(name)}.`,
    namesake?.problem && formatProblem(namesake.problem),
    namesake?.program && `${namesake.file} goes by its machine's id, ${quote(namesake.program.name)}.`,
    names.length > 0 && `The nearest names are ${quoteAll(nearestNames(name, names))}.`,
    `List the programs to see them all${problems > 0 ? `, and the ${count(problems, 'file')} that could not be loaded` : ''}.`,
  ];
  return new StepchartError('ProgramNotFound', hints.filter(Boolean).join(' '));
}
