import { isServingStdio, wordsOf } from '../handshake.js';
import { isBuilt, sqliteFolder } from '../health.js';
import { InterimServer } from './InterimServer.js';
import { mend } from './mend.js';

/**
 * Launches an install that lacks its build or its SQLite addon.
 * @param {string[]} args
 * @param {() => Promise<unknown>} start Runs the command as usual.
 */
export async function launchUnready(args, start) {
  if (isServingStdio(args)) return new InterimServer().serve();

  const words = wordsOf(args);
  // A doctor reports on the install as it is, and help needs no database.
  const needsNoAddon = words[0] === 'doctor' || words.some((word) => /^(-h|--help|-V|--version)$/.test(word));
  const failure = needsNoAddon && isBuilt() && sqliteFolder() ? undefined : await mend();
  if (failure === undefined) return start();
  if (args.includes('--json')) console.log(JSON.stringify({ ok: false, error: 'NotReady', message: failure }));
  else console.error(failure.split('\n')[0]);
  process.exitCode = 1;
}
