import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { buildStampFile, root } from './health.js';
import { keepTogether } from './keepTogether.js';
import { sourcesHash } from './stamps.js';

const dist = join(root, 'dist');
const stamp = sourcesHash();
// `npm pack` must not take a current build away from under the processes that use it.
const isCurrent = existsSync(buildStampFile) && readFileSync(buildStampFile, 'utf8') === stamp;
if (isCurrent && process.argv.includes('--if-stale')) process.exit();
rmSync(dist, { recursive: true, force: true });

// Libraries that every start needs are bundled, which spares Node the reading of some hundred files.
/** @satisfies {import('esbuild').BuildOptions} */
const options = {
  absWorkingDir: root,
  entryPoints: {
    cli: 'src/cli/main.ts',
    index: 'src/index.ts',
    kit: 'src/kit/index.ts',
    testing: 'src/testing/index.ts',
    effectProcess: 'src/runs/effects/process/effectProcess.ts',
    watchdog: 'src/runs/effects/process/watchdog.ts',
    layoutThread: 'src/inspector/data/layoutThread.ts',
    spanSender: 'src/telemetry/tracing/spanSender.ts',
  },
  outdir: dist,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  external: [
    'xstate',
    'better-sqlite3',
    'esbuild',
    'execa',
    'elkjs',
    'liquidjs',
    'yaml',
    '@babel/parser',
    '@opentelemetry/*',
    'pg',
    'graphile-worker',
    'quickjs-emscripten-core',
    '@jitl/*',
  ],
  // Bundled CommonJS libraries call `require` for Node's own modules.
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
  logLevel: 'warning',
};
const together = await keepTogether(options, {
  root: 'src/cli/Invocation.ts',
  groups: [/^src\/(values|project|programs|engine)\//, /^(src\/runs|persistence)\//],
  leftAlone: ['src/index.ts', 'src/testing/index.ts', 'src/cli/main.ts'],
});
const { metafile } = await build({ ...options, plugins: [together], metafile: true });

const page = await build({
  absWorkingDir: root,
  entryPoints: ['src/inspector/page/main.tsx', 'src/inspector/page/styles/main.css'],
  entryNames: '[name]',
  outdir: join(dist, 'page'),
  bundle: true,
  minify: true,
  format: 'esm',
  metafile: true,
  logLevel: 'warning',
});

// A hook runs at the end of every turn. One CommonJS file is what Node loads most quickly.
const hook = await build({
  absWorkingDir: root,
  entryPoints: ['src/clients/hooks/runHook.ts'],
  outfile: join(dist, 'hook.cjs'),
  bundle: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  external: ['bindings'],
  define: { 'import.meta.url': '__filename' },
  metafile: true,
  logLevel: 'warning',
});

// The engine again, as scripts for QuickJS, which has none of Node's modules.
const sandbox = await build({
  absWorkingDir: root,
  entryPoints: ['src/sandbox/inside/forCode.ts', 'src/sandbox/inside/forChart.ts'],
  outdir: join(dist, 'sandbox'),
  bundle: true,
  platform: 'browser',
  target: 'es2023',
  minifyWhitespace: true,
  // QuickJS cannot compile `for (… of (yield …))`, which only this build of Liquid is without.
  alias: { 'node:module': './src/sandbox/inside/nodeModule.ts', liquidjs: 'liquidjs/dist/liquid.browser.min.js' },
  define: { 'import.meta.url': '""' },
  banner: { js: '"use strict";' },
  metafile: true,
  logLevel: 'warning',
});

cpSync(join(root, 'persistence', 'sqlite', 'migrations'), join(dist, 'migrations'), { recursive: true });
cpSync(join(root, 'persistence', 'postgres', 'sql'), join(dist, 'sql'), { recursive: true });
writeFileSync(
  join(dist, 'BUNDLED-LICENSES.txt'),
  licensesOf(
    Object.keys({ ...metafile.inputs, ...page.metafile.inputs, ...hook.metafile.inputs, ...sandbox.metafile.inputs }),
  ),
);
const tsc = join(root, 'node_modules', 'typescript', 'bin', 'tsc');
execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { cwd: root, stdio: ['ignore', 2, 2] });
writeFileSync(buildStampFile, stamp);

/** @param {string[]} inputs */
function licensesOf(inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const sections = [...folders].sort().map((folder) => {
    const file = readdirSync(join(root, folder)).find((name) => /^licen[cs]e/i.test(name));
    if (!file) throw new Error(`${folder} is bundled, but has no licence file.`);
    return `${folder.replace(/^.*node_modules\//, '')}\n\n${readFileSync(join(root, folder, file), 'utf8')}`;
  });
  return sections.join(`\n${'-'.repeat(80)}\n`);
}
