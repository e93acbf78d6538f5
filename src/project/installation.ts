import { createRequire } from 'node:module';
import { dirname } from 'node:path';

// The package finds itself by name, since this file lies at one depth in the source and at another in the build.
const ownRequire = createRequire(import.meta.url);

export const packageFolder: string = dirname(ownRequire.resolve('stepchart/package.json'));
export const version: string = ownRequire('stepchart/package.json').version;
