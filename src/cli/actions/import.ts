import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { usualPlaces } from '../../formats/findFiles.js';
import type { ImportFormat } from '../../formats/ImportFormat.js';
import { type ImportOptions, importWorkflows } from '../../formats/importWorkflows.js';
import { slugOf } from '../../formats/procedure/Names.js';
import { readWorkflows } from '../../formats/readWorkflows.js';
import { isFolder } from '../../project/isFolder.js';
import { formatProblem } from '../../project/readText.js';
import { StepchartError } from '../../values/StepchartError.js';
import { quote } from '../../values/text.js';
import { formatFound, formatImports } from '../format/formatImports.js';
import type { Invocation } from '../Invocation.js';

type Options = ImportOptions & { readonly format?: ImportFormat; readonly name?: string };

export async function importPath(
  call: Invocation,
  given: string,
  { format, name, ...options }: Options,
): Promise<void> {
  const path = resolve(given);
  if (!existsSync(path))
    throw refusal(`${path} does not exist. To list what there is, run stepchart import with no path.`);
  if (name !== undefined && (name === '' || slugOf(name) !== name)) {
    throw refusal(`${quote(name)} cannot be a program's name. Use up to 60 letters, digits, - and _, as in fix-bug.`);
  }
  const { workflows, skipped, refused: broken } = readWorkflows([path], format);
  if (name !== undefined && workflows.length > 1)
    throw refusal(`--name is for one workflow, and ${path} holds ${workflows.length}.`);
  const named = workflows.map((workflow) => ({ ...workflow, name: name ?? workflow.name }));
  const { imported, refused: unsaved } = await importWorkflows(named, call.service, options);
  const refused = [...broken, ...unsaved];
  if (imported.length === 0) {
    const causes = (refused.length > 0 ? refused : skipped.slice(0, 3)).map(formatProblem);
    throw refusal(
      [isFolder(path) && refused.length === 0 && `${path} holds no workflow.`, ...causes].filter(Boolean).join('\n'),
    );
  }
  const all = { imported, refused, skipped };
  if (refused.length > 0) process.exitCode = 1;
  const isOne = imported.length === 1 && refused.length === 0;
  if (!call.json && options.dryRun) console.error(formatImports(all, true));
  // The charts alone go to standard output, so that it can be saved.
  const charts = imported
    .map(({ chart }) => chart)
    .join('---\n')
    .trimEnd();
  call.print(isOne ? imported[0] : all, () => (options.dryRun ? charts : formatImports(all, false)));
}

export function listImportable(call: Invocation, only?: ImportFormat): void {
  const { workflows, refused } = readWorkflows(usualPlaces(call.service.project));
  const found = workflows
    .filter(({ format }) => only === undefined || format === only)
    .map(({ name, format, source }) => ({ name, format, source: source.file }));
  call.print({ found, refused }, formatFound);
}

function refusal(message: string): StepchartError {
  return new StepchartError('InvalidArgument', `Nothing was imported. ${message}`);
}
