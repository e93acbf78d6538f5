import { BadFile } from '../project/readText.js';
import type { FileProblem } from '../steps/Host.js';
import { findFiles } from './findFiles.js';
import type { ImportFormat } from './ImportFormat.js';
import { NoWorkflow, readWorkflow, type Workflow } from './readWorkflow.js';

export interface Found {
  readonly workflows: Workflow[];
  /** Files that are broken. */
  readonly refused: FileProblem[];
  /** Files that hold something else. */
  readonly skipped: FileProblem[];
}

/** All that some files and folders hold. One broken file never hides the others. */
export function readWorkflows(paths: readonly string[], format?: ImportFormat): Found {
  const found: Found = { workflows: [], refused: [], skipped: [] };
  const seen = new Set<string>();
  const attempt = (task: () => void): void => {
    try {
      task();
    } catch (error) {
      if (!(error instanceof BadFile)) throw error;
      (error instanceof NoWorkflow ? found.skipped : found.refused).push(error.problem);
    }
  };
  for (const path of paths) {
    attempt(() => {
      for (const file of findFiles(path, seen)) attempt(() => found.workflows.push(readWorkflow(file, format)));
    });
  }
  return found;
}
