import { spawn } from 'node:child_process';
import { delimiter, dirname } from 'node:path';

/**
 * Runs one command of the set-up. Its output goes to standard error, since standard output may be an MCP client's.
 * @param {string} command
 * @param {string[]} args
 * @param {string} cwd
 * @param {{ path?: string[], defaults?: NodeJS.ProcessEnv }} [options] More folders to search, and variables to fill in.
 * @returns {Promise<void>}
 */
export function run(command, args, cwd, { path = [], defaults } = {}) {
  // This Node comes first unless it is on the path anyway, so that npm is found and builds for it.
  const [own, inherited] = [dirname(process.execPath), process.env.PATH?.split(delimiter) ?? []];
  const PATH = [...(inherited.includes(own) ? [] : [own]), ...inherited, ...path].join(delimiter);
  const shell = command === 'npm' && process.platform === 'win32';
  const env = { ...defaults, ...process.env, PATH };
  const child = spawn(command, args, { cwd, env, shell, stdio: ['ignore', 'pipe', 'pipe'], windowsHide: true });
  for (const output of [child.stdout, child.stderr]) output.on('data', (chunk) => process.stderr.write(chunk));
  return new Promise((resolve, reject) => {
    const words = [command, ...args].join(' ');
    child.on('error', ({ message }) => reject(new Error(`"${words}" could not be started (${message}).`)));
    child.on('close', (code, signal) =>
      code === 0 ? resolve() : reject(new Error(`"${words}" ended with ${signal ?? `exit code ${code}`}.`)),
    );
  });
}
