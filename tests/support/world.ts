import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import { openConnection } from '../../persistence/sqlite/openConnection.js';
import { packageFolder } from '../../src/project/installation.js';
import { findProject } from '../../src/project/Project.js';
import { shellQuoted } from '../../src/values/shellWord.js';
import { connect } from './connect.js';
import { sourceOf } from './sourceOf.js';
import { askPostgres, worldDatabase } from './stores.js';

export const launcher = join(packageFolder, 'bin', 'stepchart.js');

/** A home folder, a project and a database of one test's own. Every path has a space and a non-ASCII letter in it. */
export function createWorld({ databaseUrl: given } = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'stepchart tést ')));
  const [home, folder] = [join(root, 'home'), join(root, 'my project')];
  const programs = join(folder, '.claude', 'sequencer', 'programs');
  const stateFolder = join(home, '.claude', 'sequencer', 'state');
  const database = join(stateFolder, 'stepchart.db');
  const cleanups = [];
  const databaseUrl = given ?? worldDatabase((drop) => cleanups.push(drop));
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    USERPROFILE: home,
    ...(databaseUrl && { STEPCHART_DATABASE_URL: databaseUrl }),
  };
  mkdirSync(home);
  mkdirSync(programs, { recursive: true });
  onTestFinished(async () => {
    for (const cleanup of cleanups.reverse()) await cleanup();
    rmSync(root, { recursive: true, force: true, maxRetries: 3 });
  });

  function run(file, args, options = {}) {
    return new Promise((done) => {
      const settings = { cwd: options.cwd ?? folder, env: { ...env, ...options.env }, maxBuffer: 2 ** 28 };
      const child = execFile(file, args, settings, (error, stdout, stderr) =>
        done({ code: error?.code ?? 0, stdout, stderr }),
      );
      child.stdin.on('error', () => {});
      if (options.input !== null) child.stdin.end(options.input);
      options.onSpawn?.(child);
    });
  }

  const world = {
    root,
    home,
    folder,
    programs,
    stateFolder,
    database,
    env,
    onCleanup: (cleanup) => cleanups.push(cleanup),

    /** Paths are relative to the project. */
    write(path, content) {
      const file = resolve(folder, path);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, content);
      return file;
    },
    read: (path) => (existsSync(resolve(folder, path)) ? readFileSync(resolve(folder, path), 'utf8') : undefined),
    /** Writes a program into the project, from its source or from a function that builds its machine. */
    program: (name, machine) =>
      world.write(join(programs, name.includes('.') ? name : `${name}.ts`), sourceOf(machine)),
    settings: (settings) => world.write('.claude/sequencer/config.json', JSON.stringify(settings)),

    /** Starts a real server process, and connects the MCP SDK's client to it. */
    async server({ args = ['serve'], cwd = folder, env: extra, ...options } = {}) {
      const server = await connect(
        { command: process.execPath, args: [launcher, ...args], cwd, env: { ...env, ...extra } },
        options,
      );
      cleanups.push(server.close);
      return server;
    },

    cli: (args, options) => run(process.execPath, [launcher, ...args], options),
    json: async (args, options) => jsonOf(await world.cli([...args, '--json'], options)),
    /** Runs a command on a real pseudo-terminal. */
    terminal(args, options) {
      const words = [process.execPath, launcher, ...args];
      const line = words.map(shellQuoted).join(' ');
      const scriptArgs = process.platform === 'linux' ? ['-qec', line, '/dev/null'] : ['-q', '/dev/null', ...words];
      return run('script', scriptArgs, { input: null, ...options });
    },

    sql(query, ...parameters) {
      if (databaseUrl) return askPostgres(databaseUrl, query, parameters);
      const connection = openConnection(database);
      try {
        const statement = connection.prepare(query);
        return statement.reader ? statement.all(...parameters) : statement.run(...parameters);
      } finally {
        connection.close();
      }
    },
  };
  return world;
}

/** The project as a command in that world finds it. */
export const projectOf = ({ env, folder }) => findProject({ env, cwd: folder });

/** The one JSON value that a command printed, with its exit code as `exitCode`. */
export const jsonOf = ({ code, stdout }) => Object.defineProperty(JSON.parse(stdout), 'exitCode', { value: code });

export function isAlive(pid) {
  try {
    process.kill(Number(pid), 0);
    // A container's first process may never collect the dead.
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'latin1'));
  } catch {
    return false;
  }
}
