import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { catalogueOf, writeCatalogue } from '../../kit/types/catalogue.js';
import { checkNames } from '../../kit/types/checkNames.js';
import { readDescription } from '../../kit/types/define/readDescription.js';
import { readRegistry } from '../../kit/types/define/readRegistry.js';
import { graphOf } from '../../kit/types/graph/graphOf.js';
import { installedSources, sourcesIn } from '../../kit/types/graph/readComponents.js';
import { typedPrograms } from '../../kit/types/graph/typedPrograms.js';
import { TypeFolder } from '../../kit/types/TypeFolder.js';
import { validateFile } from '../../kit/types/validate/validateFile.js';
import { isFolder } from '../../project/isFolder.js';
import { StepchartError } from '../../values/StepchartError.js';
import { quote } from '../../values/text.js';
import { explainFileErrors } from '../explainFileErrors.js';
import {
  formatAdded,
  formatChecks,
  formatGraph,
  formatImportedTypes,
  formatTypes,
  formatValidation,
} from '../format/formatTypes.js';
import type { Invocation } from '../Invocation.js';

interface Flags {
  readonly force?: boolean;
  readonly markdown?: boolean;
  readonly strict?: boolean;
  readonly type?: string;
}

export function listTypes(call: Invocation, { markdown }: Flags): void {
  const listing = folderOf(call).list();
  if (markdown) {
    for (const problem of listing.problems) console.error(`Not read: ${problem}`);
    call.print({ ...listing, markdown: catalogueOf(listing.types) }, (value) => value.markdown);
  } else call.print(listing, formatTypes);
}

export function addType(call: Invocation, path: string, { force = false }: Flags): void {
  const folder = folderOf(call);
  const added = explainFileErrors(() => {
    const draft = readDescription(resolve(path));
    const { name } = draft.type;
    const file = folder.fileOf(name);
    const outcome = existsSync(file) && !force ? 'kept' : folder.save(draft, force);
    if (outcome === 'kept') {
      const taken = existsSync(file) ? file : folder.schemaFileOf(name);
      const message = `The type ${quote(name)} already exists, in ${taken}. Give it another name, or replace it with --force.`;
      throw new StepchartError('InvalidArgument', message);
    }
    const type = folder.read(name);
    const stale = type.schemaFile && draft.schema === undefined ? [`Its earlier schema stays: ${type.schemaFile}`] : [];
    return { ok: true, ...type, file, outcome, warnings: [...draft.warnings, ...stale, ...writeCatalogue(folder)] };
  });
  call.print(added, formatAdded);
}

export function importTypes(call: Invocation, path: string, { force = false }: Flags): void {
  const folder = folderOf(call);
  const report = explainFileErrors(() => {
    const { drafts, refused } = readRegistry(resolve(path));
    const names = { added: [] as string[], replaced: [] as string[], unchanged: [] as string[], kept: [] as string[] };
    for (const draft of drafts) names[folder.save(draft, force)].push(draft.type.name);
    const warnings = [
      ...drafts.flatMap(({ type, warnings }) => warnings.map((warning) => `${type.name}: ${warning}`)),
      ...names.kept.map((name) => `${name}: The project's own differs, and is kept. Replace it with --force.`),
      ...(drafts.length > 0 ? writeCatalogue(folder) : []),
    ];
    return { ok: refused.length === 0, folder: folder.path, ...names, refused, warnings };
  });
  if (!report.ok) process.exitCode = 1;
  call.print(report, formatImportedTypes);
}

export function checkTypes(call: Invocation, names: readonly string[]): void {
  const types = checkNames(folderOf(call), names);
  const ok = types.every((type) => type.ok);
  if (!ok) process.exitCode = 1;
  call.print({ ok, types }, () => formatChecks(types));
}

export function validateArtifact(call: Invocation, path: string, { type }: Flags): void {
  const validation = explainFileErrors(() => validateFile(call.service.project.folder, resolve(path), type));
  if (!validation.ok) process.exitCode = 1;
  call.print(validation, formatValidation);
}

export async function showGraph(call: Invocation, folders: readonly string[], { strict }: Flags): Promise<void> {
  const { catalog, project } = call.service;
  const missing = folders.find((folder) => !isFolder(folder));
  if (missing !== undefined) {
    throw new StepchartError('NotFound', `${quote(missing)} is not a folder. Name one with skills/ or agents/ in it.`);
  }
  const sources = [...installedSources(project.folder), ...folders.flatMap((folder) => sourcesIn(resolve(folder)))];
  const graph = graphOf(await typedPrograms(catalog), sources, folderOf(call).names());
  if (strict && graph.gaps.length + graph.problems.length > 0) process.exitCode = 1;
  call.print(graph, formatGraph);
}

function folderOf(call: Invocation): TypeFolder {
  return TypeFolder.of(call.service.project.folder);
}
