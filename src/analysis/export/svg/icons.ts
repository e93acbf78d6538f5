import type { Note } from '../diagram/Diagram.js';

const CIRCLE = 'M1 7a6 6 0 1 0 12 0a6 6 0 1 0-12 0';

/** Outlines in a square of 14 pixels. */
export const icons: Readonly<Record<Note['kind'], string>> = {
  instruction: 'M1 2h12v8H7l-3 3v-3H1zM4 5h6M4 7.5h3',
  command: 'M1.5 3l4 4l-4 4M7.5 11.5h5',
  approval: 'M4.5 4a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0M2 13c0-5.5 10-5.5 10 0z',
  effect: 'M8 1L2.5 8h4L6 13l5.5-7h-4z',
  fanOut: 'M7 1v12M7 5L2 9v4M7 5l5 4v4',
  program: 'M1 2h12v10H1zM5.5 4.8L9 7L5.5 9.2z',
  machine: 'M1 1h6v4H1zM7 9h6v4H7zM4 5v6h3',
  actor: 'M7 1l6 6l-6 6l-6-6z',
  gate: 'M2.5 6.5h9V13h-9zM4.5 6.5V4a2.5 2.5 0 0 1 5 0v2.5M7 9v1.5',
  internal: 'M12 8a5 5 0 1 1-2-4.5M10.5 1v3h-3',
  parallel: 'M5 2v10M9 2v10',
  final: `${CIRCLE}M4.3 7.2l2 2l3.5-4`,
  abort: `${CIRCLE}M4.8 4.8l4.4 4.4M9.2 4.8L4.8 9.2`,
  history: `${CIRCLE}M5 4.3v5.4M9 4.3v5.4M5 7h4`,
};
