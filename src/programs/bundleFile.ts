import { realpathSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import type { BuildFailure, Loader, Message, OnLoadResult, Plugin } from 'esbuild';
import { parseJsonFile } from '../project/parseJsonFile.js';
import { BadFile } from '../project/readText.js';
import { refuseLinkOut, withinFolder } from '../sandbox/ownFolder.js';
import { messageOf } from '../values/text.js';
import { type Bundle, bundleOf } from './Bundle.js';
import type { Sources } from './Sources.js';
import { SANDBOX_MARK, withoutNamespace } from './sandboxMark.js';

const loaders: Readonly<Record<string, Loader>> = {
  '.ts': 'ts',
  '.mts': 'ts',
  '.cts': 'ts',
  '.js': 'js',
  '.mjs': 'js',
  '.cjs': 'js',
  '.json': 'json',
  '.md': 'text',
  '.txt': 'text',
};

/** Bundles a program file, reading each source through `sources`. Throws BadFile. */
export async function bundleFile(file: string, sources: Sources, isSandboxed = false): Promise<Bundle> {
  const { build } = await import('esbuild');
  let folder = dirname(file);
  try {
    if (isSandboxed) refuseLinkOut(file);
    sources.read(file);
    const entry = realpathSync(file);
    // Paths in the bundle are relative to this folder, so the hash is the same wherever the file lies.
    folder = dirname(entry);
    const plugin = isSandboxed ? withinFolder(folder, (path) => moduleAt(path, sources)) : readingThrough(sources);
    const { outputFiles } = await build({
      entryPoints: [`./${basename(entry)}`],
      absWorkingDir: folder,
      bundle: true,
      write: false,
      platform: 'node',
      target: 'node20',
      // CommonJS can be run under a time limit, be given our own xstate, and be dropped from memory again.
      format: 'cjs',
      external: ['xstate', 'xstate/*', 'stepchart', 'stepchart/*'],
      supported: { 'dynamic-import': false },
      // Only in strict mode does a write to the frozen context throw.
      banner: { js: isSandboxed ? SANDBOX_MARK : '"use strict";' },
      charset: 'utf8',
      sourcemap: 'inline',
      sourcesContent: false,
      tsconfigRaw: {},
      logLevel: 'silent',
      logOverride: { 'empty-import-meta': 'error' },
      plugins: [plugin],
    });
    return bundleOf(outputFiles[0]?.text ?? '');
  } catch (error) {
    if (error instanceof BadFile) throw error;
    const [first] = (error as Partial<BuildFailure>).errors ?? [];
    throw first ? toBadFile(first, file, folder) : new BadFile({ file, message: messageOf(error) });
  }
}

function readingThrough(sources: Sources): Plugin {
  return {
    name: 'read-sources',
    setup(build) {
      build.onLoad({ filter: /(?:)/, namespace: 'file' }, ({ path }) => {
        const loaded = moduleAt(path, sources);
        // esbuild can load more by itself, such as .tsx, or any file with { type: 'text' }.
        if (!loaded) sources.watch(path);
        return loaded;
      });
    },
  };
}

function moduleAt(path: string, sources: Sources): OnLoadResult | undefined {
  const loader = loaders[extname(path)];
  if (!loader) return undefined;
  const text = sources.read(path);
  return { loader, contents: loader === 'json' ? JSON.stringify(parseJsonFile(text, path).value ?? null) : text };
}

const advice: readonly (readonly [RegExp, string])[] = [
  [
    /import\.meta/,
    "A pinned program has no folder, so import.meta is not available. Import the file instead: import text from './prompt.md'",
  ],
  [/^Top-level await/, 'A program must load without waiting, so top-level await is not available. Use an effect().'],
];

function toBadFile({ text, location, detail }: Message, entry: string, folder: string): BadFile {
  if (detail instanceof BadFile) return detail;
  const message = advice.find(([pattern]) => pattern.test(text))?.[1] ?? text;
  if (!location) return new BadFile({ file: entry, message });
  return new BadFile({
    file: resolve(folder, withoutNamespace(location.file)),
    line: location.line,
    column: location.column + 1,
    message,
  });
}
