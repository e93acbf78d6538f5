/**
 * The source of a program file. A function is written out and called with all that xstate and stepchart export, and
 * `fs`, so that a test can hold its machine inline. It must use nothing but that argument.
 */
export function sourceOf(machine) {
  if (typeof machine !== 'function') return machine;
  return `import * as fs from 'node:fs';
import * as stepchart from 'stepchart';
import * as xstate from 'xstate';
export default (${machine})({ ...xstate, ...stepchart, fs });
`;
}
