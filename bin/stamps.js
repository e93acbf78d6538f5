// Fingerprints by which set-up knows that its work is done already.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './health.js';

/** @param {string[]} paths Files and folders, from the top of the checkout. */
function hashOf(paths) {
  const hash = createHash('sha256');
  /** @param {string} path */
  function add(path) {
    if (!statSync(join(root, path)).isDirectory()) hash.update(path).update(readFileSync(join(root, path)));
    else for (const name of readdirSync(join(root, path)).sort()) add(join(path, name));
  }
  paths.forEach(add);
  return hash.digest('hex');
}

export function sourcesHash() {
  return hashOf(['src', 'persistence', 'bin/build.js', 'bin/keepTogether.js', 'package.json', 'package-lock.json']);
}
