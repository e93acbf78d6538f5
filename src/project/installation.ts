import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

// The package finds itself by name, since this file lies at one depth in the source and at another in the build.
const ownRequire = createRequire(import.meta.url);

export const packageFolder: string = dirname(ownRequire.resolve('stepchart/package.json'));
export const version: string = ownRequire('stepchart/package.json').version;
export const bundledFolder: string = join(packageFolder, 'machines');

/** By the path as it is written, since a link can be turned to a bundled program after other code was read through it. */
export function isBundled(file: string): boolean {
  return dirname(file) === bundledFolder;
}
