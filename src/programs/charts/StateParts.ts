import { stopChild } from 'xstate';
import { doneEventOf } from '../../steps/eventNames.js';
import type { Ask } from './ask.js';
import type { Action } from './compileActions.js';

export interface Transition {
  readonly target?: readonly string[];
  readonly guard?: object;
  readonly actions?: readonly Action[];
  readonly reenter?: boolean;
  readonly description?: string;
  readonly meta?: unknown;
}

/** What the compiler adds to a state, beside what its author wrote. */
export class StateParts {
  readonly exit: Action[] = [];
  readonly invoke: object[] = [];
  readonly on = new Map<string, readonly Transition[]>();

  /** For what is asked only once something has happened in the state, and so cannot be an `invoke`. */
  awaitAnswer({ id }: Ask, transitions: readonly Transition[]): void {
    this.on.set(doneEventOf({ id }), transitions);
    this.exit.push(stopChild(id));
  }
}
