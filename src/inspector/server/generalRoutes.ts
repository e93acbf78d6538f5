import { type Context, Hono } from 'hono';
import { streamSSE } from 'hono/streaming';
import { revealing } from '../../telemetry/masking/Masker.js';
import type { RunOutcome } from '../../telemetry/Stats.js';
import { stats } from '../../telemetry/stats/stats.js';
import type { Overview } from '../api.js';
import { programScopeOf } from '../data/chart/programScopeOf.js';
import { listPrograms } from '../data/programs/listPrograms.js';
import { programPageOf } from '../data/programs/programPageOf.js';
import { listRuns } from '../data/runs/listRuns.js';
import type { Inspector } from '../Inspector.js';
import { followChanges, pulseOf } from './followChanges.js';
import { idIn, numberIn } from './parameters.js';
import { withLayout } from './withLayout.js';

/** What is about no single run: changes, lists, programs and stats. */
export function generalRoutes(inspector: Inspector): Hono {
  const { service, options, remote } = inspector;
  const app = new Hono();
  const get = (path: string, read: (context: Context) => Promise<object>): void =>
    void app.get(path, async (context) => context.json(await read(context)));
  const ofFiles = ({ req }: Context): boolean => req.query('files') !== undefined;

  // A stream would outlive the removal of its token, so a remote page asks for the pulse.
  if (!remote)
    app.get('/changes', (context) =>
      streamSSE(context, (stream) => followChanges(inspector, stream, ofFiles(context))),
    );
  get('/pulse', (context) => pulseOf(inspector, ofFiles(context)));
  get('/overview', async (): Promise<Overview> => {
    const { reveal = false, stately = false } = options;
    const { problem } = inspector.maskerOfProject();
    const counts = await service.store.countRuns();
    return { reveals: reveal, stately, problem: problem && inspector.shown(problem), counts, visitor: remote?.name };
  });
  get('/runs', ({ req }) => listRuns(inspector, req.query()));
  get('/layouts/:id', (context) => inspector.layouts.read(idIn(context)));
  get('/programs', () => listPrograms(inspector));
  get('/programs/:id', (context) => programPageOf(inspector, idIn(context)));
  get('/programs/:id/scope', async (context) =>
    withLayout(inspector, await programScopeOf(inspector, idIn(context), context.req.queries('in') ?? [])),
  );
  get('/stats', (context) => {
    const { project, program, outcome, caller } = context.req.query();
    const [since, until] = [numberIn(context, 'since'), numberIn(context, 'until')];
    const filter = { project, allProjects: !project, program, outcome: outcome as RunOutcome, caller, since, until };
    return stats(service, filter, options.reveal ? revealing : undefined);
  });
  return app;
}
