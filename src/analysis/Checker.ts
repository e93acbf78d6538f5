import { existsSync } from 'node:fs';
import { dirname, extname, join, resolve } from 'node:path';
import type { Reading } from '../programs/BuildCache.js';
import type { Catalog } from '../programs/Catalog.js';
import type { Finding } from '../programs/Finding.js';
import { stemOf } from '../programs/fileNames.js';
import type { Program } from '../programs/Program.js';
import { actorLogicOf } from '../steps/chart.js';
import { familyOf } from '../steps/familyOf.js';
import type { ProgramFinding, Settings } from '../steps/Host.js';
import { stepDefinitionOf } from '../steps/inertStep.js';
import { StepchartError } from '../values/StepchartError.js';
import { checkProgram } from './checkProgram.js';
import { loadFailure } from './loadFailure.js';
import { allStates } from './tree.js';

/** A finding as `check --json` prints it. */
export interface Problem extends ProgramFinding {
  readonly program: string;
}

/** What came of checking one file, or one name. */
export interface Checked {
  /** Absent when it did not load. */
  readonly program?: Program;
  readonly problems: readonly Problem[];
}

/**
 * Checks the programs of one project. A path is relative to `folder`.
 * `observe` adds what running a program shows.
 */
export class Checker {
  #readings: Promise<Reading[]> | undefined;

  constructor(
    readonly catalog: Catalog,
    readonly settings: Pick<Settings, 'checks' | 'sandbox'>,
    readonly folder: string,
    readonly observe?: (program: Program) => Promise<Finding[]>,
  ) {}

  async checkAll(): Promise<Checked[]> {
    return Promise.all((await this.#readAll()).map((reading) => this.#checkReading(reading)));
  }

  async check(nameOrPath: string): Promise<Checked> {
    try {
      const program = await this.catalog.findOrOpen(nameOrPath, this.folder);
      return await this.#checkReading({ file: program.file, program });
    } catch (error) {
      if (!(error instanceof StepchartError)) throw error;
      const file = resolve(this.folder, nameOrPath);
      const broken =
        extname(file) && existsSync(file)
          ? await this.catalog.read(file)
          : (await this.#readAll()).find((reading) => reading.problem && stemOf(reading.file) === nameOrPath);
      if (broken) return this.#checkReading(broken);
      return { problems: [{ severity: 'error', code: error.code, message: error.message, program: nameOrPath }] };
    }
  }

  #readAll(): Promise<Reading[]> {
    this.#readings ??= this.catalog.readAll();
    return this.#readings;
  }

  /** The project's, beside its programs. A draft that is not installed yet may bring types of its own. */
  #typeFolders(file: string): string[] {
    const { folders } = this.catalog;
    const drafts = folders.includes(dirname(file)) ? [] : [dirname(file)];
    return [...folders.slice(0, 1), ...drafts].map((folder) => join(dirname(folder), 'types'));
  }

  async #checkReading({ file, program, problem }: Reading): Promise<Checked> {
    if (!program)
      return { problems: [problemOf(stemOf(file), await loadFailure(file, problem, this.catalog.sandboxes(file)))] };
    const { sandbox } = program.bundle;
    const callable = (): Promise<Reading[]> => (sandbox ? this.catalog.confining('all').readAll() : this.#readAll());
    const others = runsPrograms(program) ? (await callable()).flatMap((reading) => reading.program ?? []) : [];
    const checks = Object.keys((sandbox && this.settings.sandbox ? this.settings.sandbox : this.settings).checks);
    const observed = await this.observe?.(program);
    const findings = await checkProgram(program, checks, [...others, program], this.#typeFolders(file), observed);
    return {
      program,
      problems: findings.map((finding) => problemOf(program.name, sandbox ? inSandbox(finding) : finding)),
    };
  }
}

/** Spares the check of most programs the loading of all others. */
function runsPrograms({ bundle }: Program): boolean {
  return familyOf(bundle.machine).some(({ machine }) => {
    const invoked = allStates(machine).flatMap(({ invoke }) => invoke.map(({ src }) => String(src)));
    return [...invoked, 'each'].some((src) => {
      const logic = actorLogicOf(machine, src);
      return logic && stepDefinitionOf(logic)?.kind === 'program';
    });
  });
}

const sandboxAdvice: Readonly<Record<string, string>> = {
  UnknownCheck: "In the sandbox, that is the file in your home folder: the project's does not count.",
  UnknownProgram: 'In the sandbox, a program can run only those that load in there, which most bundled ones do not.',
};

function inSandbox(finding: Finding): Finding {
  const advice = sandboxAdvice[finding.code];
  return advice ? { ...finding, message: `${finding.message} ${advice}` } : finding;
}

function problemOf(program: string, { severity, code, message, state, file, line, column }: Finding): Problem {
  return { severity, code, message, state, program, file, line, column };
}
