import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { Checker } from '../../src/analysis/Checker.js';
import { Catalog } from '../../src/programs/Catalog.js';
import { scratchFolder } from '../../src/runs/runFolder.js';
import { start } from '../../src/testing/index.js';
import { realEffects } from '../machines/realEffects.js';
import { createQuickWorld } from '../support/quickWorld.js';
import { projectOf } from '../support/world.js';

const built = new Catalog([]);

/** A world whose programs run their real effects, on real files, but in this process. */
export function inProcess() {
  const world = createQuickWorld();
  const project = projectOf(world);
  const catalog = built.over(project.programFolders);
  vi.stubEnv('HOME', world.home);
  onTestFinished(() => vi.unstubAllEnvs());
  let runs = 0;

  function host({ runId = `run${++runs}`, workspace = world.folder, checks = {} } = {}) {
    const scratch = scratchFolder(project, runId);
    mkdirSync(scratch, { recursive: true });
    return {
      runId,
      workspace,
      scratch,
      settings: { checks },
      listPrograms: () => catalog.list(),
      checkProgram: (program) => new Checker(catalog, { checks }, workspace).check(program),
    };
  }

  return {
    ...world,
    host,
    inHome: (path) => join(world.home, path),
    /** `test` stands for the project's test command. */
    async start(name, params = {}, test = undefined) {
      const own = host({ checks: test ? { test: ['npm', 'test'] } : {} });
      // Building every program takes a second, and only route goes on into another.
      const programs = name === 'route' ? (await catalog.list()).programs : [];
      const all = await Promise.all(programs.map((program) => catalog.find(program.name)));
      const { machine } = (await catalog.find(name)).bundle;
      const unset = { reason: 'notConfigured' };
      return start(machine, {
        params,
        programs: all.map(({ bundle }) => bundle.machine),
        effects: realEffects([...all.map(({ bundle }) => bundle.machine), machine], own),
        commands: { test: test ?? unset, lint: unset, build: unset },
      });
    },
  };
}

export const textOf = (run) => run.view.last_yield.text;
export const approvalOf = (run) => run.view.waiting_for.find(({ type }) => type === 'approval');
export const summaryOf = (run) => run.view.last_yield.summary;
