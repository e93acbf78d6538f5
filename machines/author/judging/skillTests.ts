import { join, posix } from 'node:path';
import type { CommandInput, CommandOutput, FailedItem } from 'stepchart';
import { unsuccessfulRun } from '../../shared/evidence/Evidence.js';
import type { Files } from '../components/Component.js';
import { type Finding, mistake, TEST_NOT_STARTED } from './Finding.js';

const TEST = /(^|\/)test[_-][^/]*\.([cm]?js|py|sh)$|[._-](test|spec)\.([cm]?js|py|sh)$/;

interface Test {
  readonly path: string;
  /** The skill's folder. */
  readonly folder: string;
  readonly argv: readonly string[];
}

/** The command comes from the file's ending, so the agent names none. */
export function testsIn(files: Files): Test[] {
  return Object.entries(files).flatMap(([path, text]) => {
    const [, folder, own] = /^(skills\/[^/]+)\/(.*)/.exec(path) ?? [];
    return folder && own && TEST.test(own) ? { path, folder, argv: argvOf(`./${own}`, text) } : [];
  });
}

export function commandsOf(files: Files, sealed: string): CommandInput[] {
  return testsIn(files).map(({ folder, argv }) => ({
    argv,
    cwd: join(sealed, folder),
    env: { PYTHONPATH: '.', PYTHONDONTWRITEBYTECODE: '1' },
  }));
}

export function findingsOfTests(files: Files, results: readonly (CommandOutput | FailedItem)[]): Finding[] {
  return testsIn(files).flatMap(({ path }, index): Finding[] => {
    const result = results[index];
    if (!result || !('failed' in result)) return [];
    const { status, output = '' } = unsuccessfulRun(result.error);
    // A shell test that exits with 127 has started, and has misspelt something.
    const hasRun = status === 'failed' || result.error.reason === 'exit';
    return [
      hasRun
        ? mistake('TestFailed', path, output)
        : { ...mistake(TEST_NOT_STARTED, path, output), severity: 'warning' },
    ];
  });
}

function argvOf(file: string, text: string): string[] {
  if (file.endsWith('.sh')) return ['bash', file];
  if (!file.endsWith('.py')) return ['node', '--test', file];
  if (/\bTestCase\b/.test(text)) {
    return ['python3', '-m', 'unittest', 'discover', '-s', posix.dirname(file), `--pattern=${posix.basename(file)}`];
  }
  return /^\s*(async )?def test/m.test(text) ? ['pytest', '-q', file] : ['python3', file];
}
