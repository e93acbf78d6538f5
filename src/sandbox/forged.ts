import { Fault } from '../engine/Fault.js';

/** Fails a run whose program has tampered with the engine in its realm. */
export function forged(problem: string): Fault {
  return new Fault(
    'InvalidStep',
    `The sandbox gave back a state that the engine cannot have made (${problem.slice(0, 300)}). ` +
      'A program must not change the built-in objects, or XState.',
  );
}
