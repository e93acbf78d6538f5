import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runInThisContext } from 'node:vm';
import type { AnyStateMachine, InputFrom } from 'xstate';
import { bundleOf } from '../programs/Bundle.js';
import { Catalog } from '../programs/Catalog.js';
import { loadBundle } from '../programs/loadBundle.js';
import { type Program, programOf } from '../programs/Program.js';
import { bundledFolder } from '../project/installation.js';
import { isMachine } from '../steps/chart.js';
import { StepchartError } from '../values/StepchartError.js';

/** A machine, the path or URL of a program file, or the name of a bundled program. */
export type ProgramSource = AnyStateMachine | string | URL;

/** Each may be left out, since a machine's type does not say which have defaults. */
export type ParamsOf<TProgram> = TProgram extends AnyStateMachine
  ? InputFrom<TProgram> extends object
    ? Partial<InputFrom<TProgram>>
    : object
  : object;

export type ProgramFinder = (name: string) => Promise<Program>;

// The user's own folders are left out, so that a test does the same on every machine.
const bundled = new Catalog([bundledFolder]);
const programsOfMachines = new WeakMap<AnyStateMachine, Program>();
const IMPORTED = '__stepchartImportedMachines';

/** Loads the program under test. Its `program` steps find `others`, then the files beside it, then the bundled ones. */
export async function openProgram(
  source: ProgramSource,
  others: readonly ProgramSource[] = [],
): Promise<{ program: Program; find: ProgramFinder }> {
  const program = await load(source);
  const given = [...(await Promise.all(others.map(load))), program];
  const catalog = isMachine(source) ? bundled : bundled.over([dirname(program.file), ...bundled.folders]);
  return { program, find: async (name) => given.find((other) => other.name === name) ?? catalog.find(name) };
}

async function load(source: ProgramSource): Promise<Program> {
  if (isMachine(source)) return programOfMachine(source);
  if (source instanceof URL) return bundled.open(fileURLToPath(source));
  if (typeof source !== 'string') {
    throw new StepchartError(
      'InvalidArgument',
      "A program is a machine (its file's default export), the path of a program file, or a bundled program's name.",
    );
  }
  return /[\\/.]/.test(source) ? bundled.open(resolve(source)) : bundled.find(source);
}

/** Runs know their code only as a bundle, so an imported machine gets one that hands it over. */
function programOfMachine(machine: AnyStateMachine): Program {
  let program = programsOfMachines.get(machine);
  if (!program) {
    // A test runner may give the test a global object of its own, which a bundle does not see.
    const imported: AnyStateMachine[] = runInThisContext(`globalThis.${IMPORTED} ??= []`);
    const code = `module.exports = ${IMPORTED}[${imported.push(machine) - 1}];`;
    program = programOf('program', loadBundle(bundleOf(code), { isTrusted: true }));
    programsOfMachines.set(machine, program);
  }
  return program;
}
