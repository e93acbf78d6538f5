import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';

it('infers results from schemas with no casts, and refuses a field that a schema lacks', () => {
  const { status, stdout } = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tests/types'], {
    encoding: 'utf8',
  });

  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});
