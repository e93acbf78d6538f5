import { inertStep, type Step } from './inertStep.js';
import type { Schema, SchemaType } from './SchemaType.js';

export interface InstructionOptions<TSchema = Schema> {
  /** The JSON Schema of the result. Without one, any JSON is taken. */
  readonly schema?: TSchema;
  /** What a result that breaks the schema leads to: the instruction again (the default), or the program's end. */
  readonly onInvalid?: 'retry' | 'abort';
  /** After this many refused results the step fails. There is no limit by default. */
  readonly maxAttempts?: number;
  /** Advice to the agent. To enforce a deadline, give the state an `after`. */
  readonly timeoutMinutes?: number;
  /** The agent or role that should do the step. */
  readonly agent?: string;
}

export interface Progress {
  readonly current: number;
  readonly of: number;
  readonly label?: string;
}

export interface InstructionInput {
  /** What to do, what is known, and what done means. */
  readonly text: string;
  readonly progress?: Progress;
  /** Replaces the option, for a schema that depends on the run. The result keeps the type of the option's schema. */
  readonly schema?: Schema;
  readonly agent?: string;
}

/** A step that the agent does with its own tools. `onDone` gets its result, validated and typed from the schema. */
export function instruction<const TSchema extends Schema = true>(
  options: InstructionOptions<TSchema> = {},
): Step<SchemaType<TSchema>, InstructionInput> {
  return inertStep({ kind: 'instruction', options });
}
