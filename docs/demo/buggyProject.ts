import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFolder } from '../../src/project/installation.js';
import type { Stage } from './Stage.js';

export const bug = 'median([2, 10, 9]) is not 9';

const source = `export function median(numbers) {
  return numbers.toSorted()[Math.floor(numbers.length / 2)];
}
`;

const test = `import assert from 'node:assert/strict';
import { test } from 'node:test';
import { median } from './median.mjs';

test('the median of 2, 10 and 9 is 9', () => assert.equal(median([2, 10, 9]), 9));
`;

export const fix = { file: 'median.mjs', from: 'toSorted()', to: 'toSorted((a, b) => a - b)' };

export function writeBuggyProject(stage: Stage): void {
  const program = readFileSync(join(packageFolder, 'docs', 'examples', 'fix-bug.ts'), 'utf8');
  // The default reporter differs between versions of Node.
  const checks = { test: [process.execPath, '--test', '--test-reporter=tap'] };
  stage.write('.claude/sequencer/programs/fix-bug.ts', program);
  stage.write('.claude/sequencer/config.json', JSON.stringify({ checks }));
  stage.write(fix.file, source);
  stage.write('median.test.mjs', test);
}

export function applyFix(stage: Stage): void {
  stage.write(fix.file, source.replace(fix.from, fix.to));
}
