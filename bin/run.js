// Runs one of the checkout's TypeScript scripts, such as the demo, after set-up. Node 20 cannot run them as they are.
import './setup.js';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from './health.js';

const [script = ''] = process.argv.splice(2, 1);
const outfile = join(root, 'dist', `script-${script.replace(/\W+/g, '-')}.js`);
const { build } = await import('esbuild');
await build({
  absWorkingDir: root,
  entryPoints: [script],
  outfile,
  bundle: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
});
await import(pathToFileURL(outfile).href);
