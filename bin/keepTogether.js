import { readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { build } from 'esbuild';

/**
 * esbuild gives a file of its own to every set of modules that the same entries reach, and each `import()` is an entry.
 * That cuts what every command needs into some sixty files, and Node takes longer to find them than to run them.
 * With this plugin an entry that needs part of a group imports all of it, so the group stays in one file.
 *
 * @param {import('esbuild').BuildOptions & { absWorkingDir: string }} options
 * @param {object} wanted
 * @param {string} wanted.root The module whose static imports are to be kept together.
 * @param {RegExp[]} wanted.groups Each picks a group from those, by path.
 * @param {string[]} wanted.leftAlone Entries that must stay as small as they are.
 * @returns {Promise<import('esbuild').Plugin>}
 */
export async function keepTogether(options, { root, groups, leftAlone }) {
  const { metafile } = await build({ ...options, write: false, metafile: true });
  /** @param {string} first */
  function reachedFrom(first) {
    const reached = new Set([first]);
    for (const file of reached)
      for (const { path, kind, external } of metafile.inputs[file]?.imports ?? [])
        if (kind !== 'dynamic-import' && !external) reached.add(path);
    return [...reached];
  }

  const members = groups.map((group) => reachedFrom(root).filter((file) => group.test(file)));
  const entries = new Set(Object.values(metafile.outputs).map(({ entryPoint }) => entryPoint));
  return {
    name: 'keep-together',
    setup({ onLoad }) {
      onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const entry = relative(options.absWorkingDir, path).replaceAll('\\', '/');
        if (!entries.has(entry) || leftAlone.includes(entry)) return undefined;
        const reached = reachedFrom(entry);
        const imports = members
          .filter((group) => !group.includes(entry) && group.some((file) => reached.includes(file)))
          .flat()
          .map((file) => `import ${JSON.stringify(resolve(options.absWorkingDir, file))};`);
        return { contents: [readFileSync(path, 'utf8'), ...imports].join('\n'), loader: 'ts' };
      });
    },
  };
}
