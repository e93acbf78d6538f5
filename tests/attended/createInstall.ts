import { chmodSync, cpSync, mkdirSync, readdirSync, renameSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { execa } from 'execa';
import { packageFolder } from '../../src/project/installation.js';
import { connect } from '../support/connect.js';
import { createWorld } from '../support/world.js';

const addon = join(packageFolder, 'node_modules', 'better-sqlite3', 'build', 'Release', 'better_sqlite3.node');

/** Stands in for the minutes of compiling: it notes who ran it, waits to be told how it ends, and gives the real addon. */
const npm = `#!/bin/sh
[ "$1" = ci ] && { echo "$*" >> node_modules/.package-lock.json; exit; }
echo "$PPID $*" >> "$HOME/npm.log"
until [ -f "$HOME/outcome" ]; do [ -d "$HOME" ] || exit; sleep 0.05; done
[ "$(cat "$HOME/outcome")" = works ] || { echo 'g++: not found' >&2; exit 1; }
mkdir -p build/Release && cp "$ADDON" build/Release/
`;

/** Stands in for the build, which `npm test` has just run. It works only once. */
const build = `import { renameSync, writeFileSync } from 'node:fs';
import { buildStampFile } from './health.js';
import { sourcesHash } from './stamps.js';
renameSync('built', 'dist');
writeFileSync(buildStampFile, sourcesHash());
`;

/** A copy of Stepchart as an install that ran no scripts leaves it: the package, or a checkout where it was also cut off. */
export function createInstall({ isCheckout = false } = {}) {
  const world = createWorld();
  const root = join(world.root, 'install');
  const from = (...path) => join(packageFolder, ...path);
  const { files } = JSON.parse(world.read(from('package.json')));
  const left = files.filter((path) => path.startsWith('!')).map((path) => from(path.slice(1)));
  // Nothing here reads the declarations, and they are most of the files.
  left.push(from('dist', 'types'));
  for (const path of ['package.json', ...files.filter((path) => !/^(!|docs)/.test(path))])
    cpSync(from(path), join(root, path), { recursive: true, filter: (source) => !left.includes(source) });
  if (isCheckout) {
    renameSync(join(root, 'dist'), join(root, 'built'));
    mkdirSync(join(root, 'persistence'));
    for (const path of ['package-lock.json', 'bin/keepTogether.js']) cpSync(from(path), join(root, path));
    world.write(join(root, 'bin', 'build.js'), build);
  }

  mkdirSync(join(root, 'node_modules'));
  for (const name of readdirSync(from('node_modules')))
    if (name !== 'better-sqlite3' && name !== '.package-lock.json')
      symlinkSync(from('node_modules', name), join(root, 'node_modules', name));
  for (const path of ['package.json', 'lib', 'LICENSE'].map((name) => join('node_modules', 'better-sqlite3', name)))
    cpSync(from(path), join(root, path), { recursive: true });

  chmodSync(world.write(join(world.root, 'tools', 'npm'), npm), 0o755);
  const env = {
    ...world.env,
    PATH: [join(world.root, 'tools'), dirname(process.execPath), world.env.PATH].join(delimiter),
    ADDON: addon,
  };
  const launcher = join(root, 'bin', 'stepchart.js');
  return {
    world,
    root,
    /** The id of each set-up process that has run npm. */
    builders: () => world.read(join(world.home, 'npm.log'))?.match(/^\d+/gm).map(Number) ?? [],
    finishBuild: (outcome = 'works') => renameSync(world.write('outcome', outcome), join(world.home, 'outcome')),
    cli: (args, input = '') =>
      execa(process.execPath, [launcher, ...args], { cwd: world.folder, env, extendEnv: false, input, reject: false }),
    async server(options) {
      const server = await connect(
        { command: process.execPath, args: [launcher, 'serve'], cwd: world.folder, env },
        options,
      );
      world.onCleanup(server.close);
      return server;
    },
  };
}
