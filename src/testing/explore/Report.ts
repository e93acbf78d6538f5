export interface ExploredFault {
  /** `throw` is any other way in which the program fails its own run, such as a context that cannot be stored. */
  readonly kind: 'throw' | 'stall' | 'gate' | 'endless';
  readonly state: string;
  readonly message: string;
  /** The smallest sequence found that shows it, from the start. */
  readonly sequence: readonly string[];
}

/** A state of a child machine is named after the state that invokes it: `checking/reading`. */
export interface Report {
  readonly faults: readonly ExploredFault[];
  readonly unreachedStates: readonly string[];
  /** Those of states that were reached. */
  readonly unreachedTransitions: readonly { readonly state: string; readonly transition: string }[];
  /** Where exploring could not go on or could not tell, which is no fault of the program. */
  readonly unexplored: readonly { readonly state: string; readonly message: string }[];
}
