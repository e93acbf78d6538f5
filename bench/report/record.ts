import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFolder } from '../../src/project/installation.js';

const page = join(packageFolder, 'docs', 'benchmarks.md');

/** Replaces what stands between a part's two markers in the docs. */
export function record(part: string, text: string, plot?: string): void {
  const [open, close] = [`<!-- ${part} -->`, `<!-- /${part} -->`];
  const old = readFileSync(page, 'utf8');
  const [from, to] = [old.indexOf(open), old.indexOf(close)];
  if (from < 0 || to < from) throw new Error(`${page} has no place for "${part}". Add the lines ${open} and ${close}.`);
  writeFileSync(page, `${old.slice(0, from)}${open}\n${text}\n${old.slice(to)}`);
  if (plot) writeFileSync(join(packageFolder, 'docs', 'images', `benchmark-${part}.svg`), plot);
}
