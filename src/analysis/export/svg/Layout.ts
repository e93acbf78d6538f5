import type { DiagramEdge, DiagramState } from '../diagram/Diagram.js';
import type { GraphNode } from '../diagram/graphOf.js';
import type { TextBlock } from './TextBlock.js';

/** A diagram with a place for everything, as plain data. Places are in pixels from the picture's top left corner. */
export interface Layout {
  readonly width: number;
  readonly height: number;
  /** The root first, and every state before those inside it. */
  readonly shapes: readonly Shape[];
  readonly arrows: readonly Arrow[];
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

export type PlacedText = TextBlock & Point;

export interface Shape extends Box {
  readonly role: GraphNode['role'];
  readonly state: DiagramState;
  /** Whether its parent is a parallel state. */
  readonly isRegion: boolean;
  readonly text: PlacedText;
}

export interface Arrow {
  readonly points: readonly Point[];
  /** The arrow from an initial marker has neither of these. */
  readonly edge?: DiagramEdge;
  readonly label?: PlacedText;
}
