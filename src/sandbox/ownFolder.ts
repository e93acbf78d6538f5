import { realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { OnLoadResult, Plugin } from 'esbuild';
import { importCandidates } from '../programs/importCandidates.js';
import { SANDBOX_NAMESPACE } from '../programs/sandboxMark.js';
import { BadFile } from '../project/readText.js';
import { messageOf, quote } from '../values/text.js';
import { findComputedImport } from './findComputedImport.js';

const PROVIDED = /^(stepchart|xstate(\/(actions|actors|guards))?)$/;
const RULE = 'In the sandbox a program may import only xstate, stepchart, and files in its own folder.';

export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** Throws, before a byte of it is read, if a program's file is a link that leads out of its folder. */
export function refuseLinkOut(file: string): void {
  const real = realFile(file);
  if (real && !isWithin(realpathSync(dirname(file)), real))
    throw new BadFile({
      file,
      message: 'The file is a link that leads out of its folder, which the sandbox does not follow. Copy it here.',
    });
}

/** Finds and reads files in esbuild's place, so that no package.json or tsconfig.json leads out of `folder`, a real path. */
export function withinFolder(folder: string, load: (file: string) => OnLoadResult | undefined): Plugin {
  return {
    name: 'own-folder',
    setup(build) {
      build.onResolve({ filter: /(?:)/ }, ({ path, importer, kind }) => {
        if (PROVIDED.test(path)) return { path, external: true };
        const refuse = (why: string): { errors: { text: string }[] } => ({
          errors: [{ text: `${quote(path)} ${why}` }],
        });
        if (!/^\.\.?(\/|$)/.test(path)) return refuse(`cannot be imported. ${RULE}`);
        const wanted = resolve(folder, kind === 'entry-point' ? '.' : dirname(importer), path);
        if (!isWithin(folder, wanted)) return refuse(`is outside the program's folder. ${RULE}`);
        const file = importCandidates(wanted).map(realFile).find(Boolean);
        if (!file) return refuse('cannot be found.');
        if (!isWithin(folder, file)) return refuse(`is a link that leads out of the program's folder. ${RULE}`);
        return { path: relative(folder, file).split(sep).join('/'), namespace: SANDBOX_NAMESPACE };
      });
      build.onLoad({ filter: /(?:)/ }, async ({ path, namespace }) => {
        if (namespace !== SANDBOX_NAMESPACE) return { errors: [{ text: RULE }] };
        const file = join(folder, path);
        const loaded = load(file);
        if (!loaded)
          return { errors: [{ text: `${quote(path)} is not code, JSON, .md or .txt, so it cannot be imported.` }] };
        if (loaded.loader === 'ts' || loaded.loader === 'js')
          await refuseComputedImport(file, String(loaded.contents), loaded.loader);
        return loaded;
      });
    },
  };
}

async function refuseComputedImport(file: string, code: string, loader: 'ts' | 'js'): Promise<void> {
  const line = await findComputedImport(code, loader === 'ts').catch((error) => {
    throw new BadFile({ file, line: error.loc?.line, message: messageOf(error) });
  });
  if (line) throw new BadFile({ file, line, message: `The path of an import must be a plain string. ${RULE}` });
}

function realFile(path: string): string | undefined {
  try {
    return statSync(path).isFile() ? realpathSync(path) : undefined;
  } catch {
    return undefined;
  }
}
