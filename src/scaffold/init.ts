import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { packageFolder } from '../project/installation.js';
import type { Project } from '../project/Project.js';
import { BadFile } from '../project/readText.js';
import { StepchartError } from '../values/StepchartError.js';
import { findChecks } from './findChecks.js';
import { writeNew } from './writeNew.js';

export interface Initialized {
  readonly ok: true;
  /** The checks that the project's files point to. They are in the settings only if those were written. */
  readonly checks: Readonly<Record<string, readonly string[]>>;
  readonly written: readonly string[];
  readonly kept: readonly string[];
}

/** Writes a project's settings, and what an editor needs for types and completion. It overwrites nothing. */
export function init({ folder, settingsFile }: Project): Initialized {
  const checks = checksOf(folder);
  const sequencer = dirname(settingsFile);
  const schema = (name: string): string => readFileSync(join(packageFolder, 'docs', 'schemas', name), 'utf8');
  const files = {
    'config.json': settingsText(checks),
    'programs/tsconfig.json': json({ extends: '../editor/tsconfig.json', include: ['**/*', '../editor/*.d.ts'] }),
    // What names this installation stays out of git. On another machine, `init` writes it again.
    'editor/.gitignore': '*\n',
    'editor/tsconfig.json': json({ compilerOptions: compilerOptions(folder) }),
    'editor/text.d.ts': ['md', 'txt']
      .map((ending) => `declare module '*.${ending}' {\n  const text: string;\n  export default text;\n}\n`)
      .join(''),
    'editor/chart.schema.json': schema('chart.schema.json'),
    'editor/settings.schema.json': schema('settings.schema.json'),
  };
  const [written, kept]: [string[], string[]] = [[], []];
  for (const [name, content] of Object.entries(files)) {
    const file = join(sequencer, name);
    (writeNew(file, content) ? written : kept).push(file);
  }
  return { ok: true, checks, written, kept };
}

function checksOf(folder: string): Initialized['checks'] {
  try {
    return findChecks(folder);
  } catch (error) {
    throw error instanceof BadFile
      ? new StepchartError('InvalidArgument', `Nothing was written. Fix this first: ${error.message}`)
      : error;
  }
}

/** Each command on one line, as a person would write it. */
function settingsText(checks: Initialized['checks']): string {
  const lines = Object.entries(checks).map(
    ([name, argv]) => `    "${name}": [${argv.map((word) => JSON.stringify(word)).join(', ')}]`,
  );
  const body = lines.length > 0 ? `{\n${lines.join(',\n')}\n  }` : '{}';
  return `{\n  "$schema": "./editor/settings.schema.json",\n  "checks": ${body}\n}\n`;
}

function compilerOptions(folder: string): object {
  return {
    strict: true,
    noEmit: true,
    target: 'es2023',
    module: 'esnext',
    moduleResolution: 'bundler',
    allowImportingTsExtensions: true,
    allowJs: true,
    resolveJsonModule: true,
    skipLibCheck: true,
    types: existsSync(join(folder, 'node_modules', '@types', 'node')) ? ['node'] : [],
    paths: declarationPaths(),
  };
}

/** Where the types of all that a program may import without installing it are. */
function declarationPaths(): Record<string, string[]> {
  const ownRequire = createRequire(import.meta.url);
  const exported: Record<string, { types?: string }> = ownRequire('stepchart/package.json').exports;
  const own = Object.entries(exported).flatMap(([entry, { types }]) =>
    types ? [[`stepchart${entry.slice(1)}`, [join(packageFolder, types)]]] : [],
  );
  const xstate = join(dirname(ownRequire.resolve('xstate/package.json')), 'dist', 'xstate.cjs.d.mts');
  return { ...Object.fromEntries(own), xstate: [xstate] };
}

function json(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
