import type { Command } from '../../engine/Command.js';
import type { Work } from '../../engine/pendingWork.js';
import { checkParams } from '../../programs/checkStart.js';
import type { Program } from '../../programs/Program.js';
import type { ProgramInput } from '../../steps/program.js';
import { StepchartError } from '../../values/StepchartError.js';

export interface Pinned {
  readonly command: Extract<Command, { type: 'effect' | 'program' }>;
  /** Absent when it cannot start. */
  readonly program?: Program;
}

/** The command that starts the program of a `program` step, or fails the step with whatever `find` refuses. */
export async function pinProgram({ node }: Work, find: (name: string) => Promise<Program>): Promise<Pinned> {
  const { name, params } = node.input as unknown as ProgramInput;
  const { id } = node.ticket;
  try {
    const program = await find(name);
    const bundle = program.bundle.hash;
    return { program, command: { type: 'program', id, bundle, params: checkParams(program, params ?? {}) } };
  } catch (error) {
    if (!(error instanceof StepchartError)) throw error;
    return {
      command: { type: 'effect', id, error: { message: error.message, reason: 'notStarted', code: error.code } },
    };
  }
}
