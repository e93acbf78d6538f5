import { inertStep, type Step } from './inertStep.js';

export interface ProgramInput {
  readonly name: string;
  readonly params?: object;
}

/** A step that runs another program inside the same run. `onDone` gets that program's summary. */
export function program<TSummary = unknown>(): Step<TSummary, ProgramInput> {
  return inertStep({ kind: 'program', options: {} });
}
