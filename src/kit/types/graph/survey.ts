import { basename, dirname, resolve } from 'node:path';
import { Catalog } from '../../../programs/Catalog.js';
import { findProject } from '../../../project/Project.js';
import { BadFile } from '../../../project/readText.js';
import type { ProgramFinding } from '../../../steps/Host.js';
import type { ArtifactType } from '../ArtifactType.js';
import { readSchema } from '../readTypeFile.js';
import { TypeFolder } from '../TypeFolder.js';
import type { Gap } from './connect.js';
import { graphOf } from './graphOf.js';
import { installedSources, isSourceFile, sourceAt } from './readComponents.js';
import { typedPrograms } from './typedPrograms.js';

const built = new Catalog([]);

export interface TypeSurvey {
  readonly types: readonly ArtifactType[];
  readonly gaps: readonly Gap[];
  /** In the candidates only. */
  readonly problems: readonly ProgramFinding[];
}

/** The project as it would be with `candidates` in place of their namesakes. A file counts by where it lies. */
export async function survey(workspace: string, candidates: readonly string[]): Promise<TypeSurvey> {
  const files = candidates.map((file) => resolve(workspace, file));
  const lyingIn = (folder: string): string[] => files.filter((file) => basename(dirname(file)) === folder);
  const types = new Map(
    TypeFolder.of(workspace)
      .list()
      .types.map((type) => [type.name, type]),
  );
  const broken: ProgramFinding[] = [];
  for (const file of lyingIn('types').filter((one) => one.endsWith('.json'))) {
    try {
      const type = new TypeFolder(dirname(file)).read(basename(file, '.json'));
      types.set(type.name, type);
      if (type.schemaFile) readSchema(type.schemaFile);
    } catch (error) {
      if (!(error instanceof BadFile)) throw error;
      broken.push({ severity: 'error', code: 'LoadFailed', ...error.problem });
    }
  }
  const catalog = built.over(findProject({ project: workspace }).programFolders);
  const folders = [...new Set(lyingIn('programs').map(dirname))];
  const drafted = (await catalog.over(folders).readAll()).filter(({ file }) => files.includes(file));
  const { gaps, problems } = graphOf(
    [...drafted, ...(await typedPrograms(catalog))],
    [...files.filter(isSourceFile).map(sourceAt), ...installedSources(workspace)],
    [...types.keys()],
  );
  const own = problems.filter(({ file = '' }) => files.includes(file));
  return { types: [...types.values()], gaps, problems: [...broken, ...own] };
}
