import { posix } from 'node:path';
import { type Component, type Files, owns } from '../components/Component.js';
import { type Finding, mistake } from './Finding.js';
import { testsIn } from './skillTests.js';

const SCRIPT = /\.([cm]?[jt]s|py|sh|bash|rb|pl|php|ps1)$/;

export function untestedScripts(skill: Component, files: Files): Finding[] {
  const script = Object.entries(files).find(
    ([path, text]) => owns(skill, path) && (SCRIPT.test(path) || text.startsWith('#!')),
  );
  if (skill.kind !== 'skill' || !script || testsIn(files).some(({ path }) => owns(skill, path))) return [];
  const message = 'A skill with a script needs tests: tests/NAME.test.mjs, tests/test_NAME.py or tests/NAME.test.sh.';
  return [mistake('NoTests', script[0], message)];
}

/** A script is installed as executable only if it begins with `#!`. One that the agent left as `copied` is not judged. */
export function scriptsWithoutShebang(skill: Component, files: Files, copied: Files): Finding[] {
  if (skill.kind !== 'skill') return [];
  const tests = testsIn(files).map(({ path }) => path);
  const message =
    'Without a #! line this script cannot be run by its path. Begin it with one, such as #!/usr/bin/env bash.';
  return Object.entries(files)
    .filter(([path]) => isRunByPath(path, skill, files) && !tests.includes(path))
    .filter(([path, text]) => text.trim() !== '' && !text.startsWith('#!') && text !== copied[path])
    .map(([path]) => mistake('NoShebang', path, message));
}

/** What lies in a subfolder of `scripts/` is taken for a module, unless the instructions name it. */
function isRunByPath(path: string, { entry }: Component, files: Files): boolean {
  const folder = `${posix.dirname(entry)}/scripts/`;
  if (!path.startsWith(folder)) return false;
  const name = path.slice(folder.length);
  const isScript = (SCRIPT.test(name) && !name.endsWith('.ps1')) || !posix.basename(name).includes('.');
  return isScript && (!name.includes('/') || (files[entry] ?? '').includes(`scripts/${name}`));
}
