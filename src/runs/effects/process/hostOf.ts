import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { Catalog } from '../../../programs/Catalog.js';
import type { Finding } from '../../../programs/Finding.js';
import type { Program } from '../../../programs/Program.js';
import type { Host } from '../../../steps/Host.js';
import { workspaceAt } from '../../workspace.js';
import type { FunctionJob } from '../Job.js';

const MOST_OPEN_RUNS = 10_000;

const built = new Catalog([]);

/** Most effects use none of the host's functions, so each loads its work when it is called. */
export function hostOf(job: Omit<FunctionJob, 'kind' | 'bundle' | 'sources'>, signal: AbortSignal): Host {
  const { runId, workspace, scratch, stateFolder, databaseUrl, settings, programFolders } = job;
  mkdirSync(scratch, { recursive: true, mode: 0o700 });
  const programs = built.over(programFolders);
  return {
    runId,
    workspace,
    scratch,
    settings,
    signal,
    listPrograms: () => programs.list(),

    async checkProgram(nameOrPath, { explore, folder } = {}) {
      const { Checker } = await import('../../../analysis/Checker.js');
      const catalog = folder ? built.over([resolve(workspace, folder), ...programFolders]) : programs;
      const observe = async (program: Program): Promise<Finding[]> =>
        (await import('../../../testing/exploreFindings.js')).exploreFindings(program, { catalog, settings });
      const checker = new Checker(catalog, settings, workspace, explore ? observe : undefined);
      const { problems } = await checker.check(nameOrPath);
      return { problems };
    },

    async readProgram(nameOrPath) {
      const { exportAs } = await import('../../../analysis/export/exportAs.js');
      const { copyOf } = await import('../../../scaffold/copyOf.js');
      const program = await programs.findOrOpen(nameOrPath, workspace);
      return {
        name: program.name,
        description: program.description,
        chart: JSON.parse(await exportAs('json', program)),
        diagram: await exportAs('mermaid', program),
        // Parsing each file for its imports is most of the work, and few callers want it.
        get sources() {
          return Object.fromEntries(copyOf(program, program.name));
        },
      };
    },

    async listOpenRuns() {
      const store = (await import('../../Service.js')).storeOf({ stateFolder, databaseUrl });
      try {
        const { runs } = await store.listRuns({ ended: false, closed: false, limit: MOST_OPEN_RUNS });
        return runs.map(({ id, program, workspace }) => ({ id, program, workspace: workspaceAt(workspace).workspace }));
      } finally {
        await store.close();
      }
    },
  };
}
