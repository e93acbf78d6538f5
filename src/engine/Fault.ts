export type FaultType =
  | 'InvalidStep'
  | 'NotAllowed'
  | 'NotPersistable'
  | 'RequirementNotMet'
  | 'RestoreFailed'
  | 'Runaway'
  | 'Stalled'
  | 'Timeout'
  | 'TooLarge';

/** A mistake in a program that the engine itself finds. It fails the run, and no `onError` can catch it. */
export class Fault extends Error {
  constructor(type: FaultType, message: string) {
    super(message);
    this.name = type;
  }
}
