import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import { buildSync } from 'esbuild';

const require = createRequire(import.meta.url);

// The extractor needs XState 4, which is installed under another name so that ours stays the only `xstate`.
const { outputFiles } = buildSync({
  entryPoints: [require.resolve('@xstate/machine-extractor')],
  alias: { xstate: 'xstate4' },
  external: ['@babel/*', 'recast'],
  bundle: true,
  platform: 'node',
  write: false,
});
const extractor = {};
// It prints a syntax tree for every `params` that is a function.
const quietConsole = { ...console, warn() {} };
const load = compileFunction(outputFiles[0].text, ['exports', 'require', 'console']);
load(extractor, require, quietConsole);

/** The configs that Stately's editor tools read from a source file. */
export function extractMachines(source) {
  return extractor.extractMachinesFromFile(source).machines.map((machine) => machine.toConfig());
}

/** Each state, invoke and transition of a config as a line, however it was written. */
export function outlineOf(config, path = '') {
  const list = (value) => [value ?? []].flat();
  const lines = (trigger, declared) =>
    list(declared).map((one) => {
      const { target, guard, cond } = typeof one === 'string' ? { target: one } : one;
      return `${path} ${trigger}${guard || cond ? ' if' : ''} -> ${list(target)}`;
    });
  return [
    `${path} is ${config.type ?? 'plain'}, first ${config.initial}`,
    ...['on', 'after'].flatMap((table) =>
      Object.entries(config[table] ?? {}).flatMap(([key, row]) => lines(`${table} ${key}`, row)),
    ),
    ...lines('always', config.always),
    ...lines('done', config.onDone),
    ...list(config.invoke).flatMap(({ onDone, onError }, index) => [
      `${path} invoke ${index}`,
      ...lines(`invoke ${index} done`, onDone),
      ...lines(`invoke ${index} error`, onError),
    ]),
    ...Object.entries(config.states ?? {}).flatMap(([key, child]) => outlineOf(child, `${path}/${key}`)),
  ].sort();
}
