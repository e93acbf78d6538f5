import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { root } from '../health.js';

const KEPT_CHARACTERS = 3000;

/**
 * Runs the set-up in a process of its own, which goes on if this one is ended: a short session would otherwise never see
 * it finish. Gives undefined when the install is ready, or else why it is not.
 * @returns {Promise<string | undefined>}
 */
export function mend() {
  const script = join(root, 'bin', 'setup.js');
  const child = spawn(process.execPath, [script], {
    detached: true,
    windowsHide: true,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let output = '';
  child.stderr.setEncoding('utf8').on('data', (text) => {
    output = (output + text).slice(-KEPT_CHARACTERS);
    process.stderr.write(text);
  });
  return new Promise((resolve) => {
    /** @param {string} cause */
    const fail = (cause) =>
      resolve(`Stepchart could not set itself up. To try again in a terminal: node "${script}"\n${cause}`);
    child.on('error', ({ message }) => fail(message));
    child.on('close', (code, signal) =>
      code === 0 ? resolve(undefined) : fail(signal ? `The set-up was ended by ${signal}.` : output.trim()),
    );
  });
}
