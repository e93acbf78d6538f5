import type { Host } from './Host.js';
import { inertStep, type Step } from './inertStep.js';
import type { Schema } from './SchemaType.js';

export interface EffectOptions<TOutput, TInput> {
  /** Runs after the transition is stored, at least once. It must return JSON, or nothing. */
  readonly run: (input: TInput, host: Host) => TOutput | PromiseLike<TOutput>;
  /** The JSON Schema of the result. A result that breaks it fails the step. */
  readonly schema?: Schema;
}

/** A step that runs the program's own code, for work that touches the world. What it throws goes to `onError`. */
export function effect<TOutput, TInput = unknown>({
  run,
  ...options
}: EffectOptions<TOutput, TInput>): Step<TOutput, TInput> {
  if (typeof run !== 'function') throw new TypeError('effect() needs a function: effect({ run: async (input) => … }).');
  return inertStep({ kind: 'effect', options, run });
}
