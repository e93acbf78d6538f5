import type { Catalog } from '../programs/Catalog.js';
import type { Project } from '../project/Project.js';
import { BadFile } from '../project/readText.js';
import type { FileProblem } from '../steps/Host.js';
import { quote } from '../values/text.js';
import { schemaOf } from './chart/schemaOf.js';
import { type ChartFacts, chartOf } from './chartOf.js';
import { Destination } from './Destination.js';
import type { ImportFormat } from './ImportFormat.js';
import { Names } from './procedure/Names.js';
import type { Workflow } from './readWorkflow.js';

export interface ImportOptions {
  readonly global?: boolean;
  readonly force?: boolean;
  readonly dryRun?: boolean;
}

export interface Imported extends ChartFacts {
  readonly name: string;
  readonly path: string;
  readonly warnings: readonly FileProblem[];
  readonly format: ImportFormat;
  readonly source: string;
  /** Only in a dry run. */
  readonly chart?: string;
}

/** Saves a chart for each workflow that can have one. Those that are imported together may run each other. */
export async function importWorkflows(
  workflows: readonly Workflow[],
  { catalog, project }: { readonly catalog: Catalog; readonly project: Project },
  { global, force = false, dryRun }: ImportOptions,
): Promise<{ imported: Imported[]; refused: FileProblem[] }> {
  const [folder = ''] = global ? project.sharedProgramFolders : project.programFolders;
  const destination = await Destination.open(catalog, folder);
  const programs = destination.programs();
  const imported: Imported[] = [];
  const refused: FileProblem[] = [];
  const wanted = withOwnNames(workflows).filter(({ name, source }) => {
    const message = destination.obstacleTo(name, source.file, force);
    if (message && dryRun) source.warn(undefined, message);
    else if (message) refused.push({ file: source.file, message });
    return dryRun || !message;
  });
  for (const { name, content } of wanted) if ('steps' in content) programs.set(name, schemaOf(content.params));

  for (const workflow of wanted) {
    const { name, source, format } = workflow;
    try {
      const { chart, ...facts } = await chartOf(workflow, programs, project.folder);
      for (const message of destination.shadowsOf(name)) source.warn(undefined, message);
      if (!dryRun) destination.save(name, chart, force);
      const warnings = source.warnings.toSorted(
        (a, b) => a.file.localeCompare(b.file) || (a.line ?? 0) - (b.line ?? 0),
      );
      imported.push({
        name,
        path: destination.pathOf(name),
        warnings,
        format,
        source: source.file,
        ...facts,
        ...(dryRun && { chart }),
      });
    } catch (error) {
      if (!(error instanceof BadFile)) throw error;
      refused.push(error.problem);
    }
  }
  return { imported, refused };
}

/** The first of a name keeps it, and the others get a number. */
function withOwnNames(workflows: readonly Workflow[]): Workflow[] {
  const spellings = workflows.map(({ name }) => name.toLowerCase());
  const names = new Names(spellings);
  return workflows.map((workflow, index) => {
    const first = workflows[spellings.indexOf(spellings[index] ?? '')];
    if (first === workflow) return workflow;
    const name = names.unique(workflow.name);
    workflow.source.warn(
      undefined,
      `${first?.source.file} is named ${quote(workflow.name)} too, so this is ${quote(name)}.`,
    );
    return { ...workflow, name };
  });
}
