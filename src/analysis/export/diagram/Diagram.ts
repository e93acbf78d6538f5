import type { ActorKind } from '../actorKindOf.js';

/** What is drawn of a program, as plain data with no sizes or places. */
export interface Diagram {
  readonly name: string;
  readonly root: DiagramState;
  readonly edges: readonly DiagramEdge[];
}

export interface DiagramState {
  /** As the engine names it, such as `reviewing.security`. The root's is empty. */
  readonly path: string;
  readonly name: string;
  readonly type: 'atomic' | 'compound' | 'parallel' | 'final' | 'abort' | 'history';
  readonly description: string;
  readonly notes: readonly Note[];
  /** The path of the child that is entered first. */
  readonly initial?: string;
  readonly children: readonly DiagramState[];
}

/** A line under a state's name: a step, a gate, a transition that has no target, or what kind of state it is. */
export interface Note {
  readonly kind: ActorKind | 'gate' | 'internal' | 'parallel' | 'final' | 'abort' | 'history';
  readonly text: string;
}

export interface DiagramEdge {
  readonly source: string;
  readonly target: string;
  /** `default` leads from a history state to where it goes when it has nothing to remember. */
  readonly kind: 'event' | 'done' | 'error' | 'delay' | 'always' | 'default';
  readonly label: string;
}
