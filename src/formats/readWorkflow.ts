import { basename, dirname } from 'node:path';
import { stemOf } from '../programs/fileNames.js';
import { BadFile } from '../project/readText.js';
import type { FileProblem } from '../steps/Host.js';
import { limits } from '../values/limits.js';
import { detectDataFormat, detectPageFormat, whyNoWorkflow } from './detectFormat.js';
import { pluginFilesAt } from './findFiles.js';
import type { ImportFormat } from './ImportFormat.js';
import { slugOf } from './procedure/Names.js';
import type { Drawing, Procedure } from './procedure/Procedure.js';
import { readBetty } from './readers/betty/readBetty.js';
import { Page } from './readers/markdown/Page.js';
import { readMarkdown } from './readers/markdown/readMarkdown.js';
import { readPlugin } from './readers/plugin/readPlugin.js';
import { readDrawing } from './readers/readDrawing.js';
import { readWorkflowRun } from './readers/readWorkflowRun.js';
import { readWorkflowProgram } from './readers/workflowProgram/readWorkflowProgram.js';
import { Source } from './source/Source.js';

export interface Workflow {
  readonly source: Source;
  readonly format: ImportFormat;
  /** Fit to name a program and its file. */
  readonly name: string;
  readonly content: Procedure | Drawing;
}

/** A file that is sound, and holds something else. */
export class NoWorkflow extends BadFile {}

/** Files that say nothing of what is in them, so that their folder names the workflow. */
const COMMON_STEMS = /^(skill|workflow|manifest|workflow-spec|readme|index)$/i;

/** Throws BadFile. */
export function readWorkflow(file: string, given?: ImportFormat): Workflow {
  const warnings: FileProblem[] = [];
  const pair = given === undefined || given === 'workflow-plugin' ? pluginFilesAt(file) : undefined;
  const source = new Source(pair?.manifest ?? file, warnings, given);
  const beside = pair?.page === undefined ? undefined : new Source(pair.page, warnings, 'markdown');
  let page: Page | undefined;
  const pageOf = (): Page => (page ??= new Page(source));
  const format = given ?? (pair && 'workflow-plugin') ?? formatOf(source, pageOf);
  if (!format) {
    throw new NoWorkflow({
      file,
      message: `This is not a workflow. ${whyNoWorkflow(source)} If it is one, name its --format.`,
    });
  }
  const content = {
    betty: () => readBetty(source),
    'workflow-run': () => readWorkflowRun(source),
    'workflow-plugin': () => readPlugin(source, source.isMarkdown ? source : beside),
    workflowprogram: () => readWorkflowProgram(source),
    markdown: () => readMarkdown(pageOf(), false),
    combo: () => readMarkdown(pageOf(), true),
    xstate: () => readDrawing(source),
  }[format]();
  for (const read of beside ? [source, beside] : [source]) {
    warnOfUnread(read);
    read.warnOfComments();
  }
  const stem = COMMON_STEMS.test(stemOf(file)) ? basename(dirname(file)) : stemOf(file);
  const name = slugOf(content.name ?? '') || slugOf(stem) || 'imported';
  return { source, format, name: format === 'xstate' ? name : name.toLowerCase(), content };
}

function warnOfUnread(source: Source): void {
  const unread = source.fields.unread();
  for (const one of unread.splice(0, limits.importedItems)) one.warn('has no counterpart in a chart, and is left out.');
  unread[0]?.warn(`and ${unread.length - 1} more values have no counterpart either, and are left out.`);
}

/** Of the formats that are data, only a plugin's manifest is ever a page's frontmatter. */
function formatOf(source: Source, pageOf: () => Page): ImportFormat | undefined {
  const format = detectDataFormat(source);
  return source.isMarkdown && format !== 'workflow-plugin' ? detectPageFormat(pageOf()) : format;
}
