import { text as readAll } from 'node:stream/consumers';
import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { streamSSE } from 'hono/streaming';
import { errorReply } from '../../runs/errorReply.js';
import { verify } from '../../runs/journal/verify.js';
import { resolveId } from '../../runs/list.js';
import { exportHistory } from '../../telemetry/export/exportHistory.js';
import { revealing } from '../../telemetry/Masker.js';
import { maskerOfRun } from '../../telemetry/maskerOfRun.js';
import type { RunOutcome } from '../../telemetry/Stats.js';
import { stats } from '../../telemetry/stats/stats.js';
import { tryParseJson } from '../../values/json.js';
import { limits, mebibytes } from '../../values/limits.js';
import { StepchartError } from '../../values/StepchartError.js';
import { quote } from '../../values/text.js';
import type { Overview, Scope, Trace } from '../api.js';
import { boardPageOf } from '../board/boardPageOf.js';
import { contextsIn, headingOf } from '../data/contextsIn.js';
import { listRuns } from '../data/listRuns.js';
import { momentOf } from '../data/momentOf.js';
import { listPrograms, programPageOf, programScopeOf } from '../data/programs.js';
import { type RunAt, readRunAt } from '../data/RunAt.js';
import { runPageOf } from '../data/runPageOf.js';
import { runScopeOf } from '../data/runScopeOf.js';
import type { Inspector } from '../Inspector.js';
import { statelyBatch } from '../stately/statelyBatch.js';
import { act } from './act.js';
import { followChanges, pulseOf } from './followChanges.js';

const STATUSES: Readonly<Record<string, 403 | 404 | 409 | 413 | 500 | 503>> = {
  Forbidden: 403,
  NotFound: 404,
  OutOfSync: 409,
  TerminalError: 409,
  TooLarge: 413,
  InternalError: 500,
  StorageError: 503,
};

/** All that the page reads and does. Whoever mounts it has checked the caller. */
export function createApi(inspector: Inspector): Hono {
  const app = new Hono();
  app.route('/api', generalRoutes(inspector));
  app.route('/api/runs/:id', routesOfRun(inspector));
  app.onError((error, context) => {
    // The view that comes with some errors is not masked, so it stays here.
    const { current: _, ...reply } = (inspector.remote?.replyTo ?? errorReply)(error);
    return context.json(reply, STATUSES[reply.error] ?? 400);
  });
  return app;
}

function generalRoutes(inspector: Inspector): Hono {
  const { service, options, remote } = inspector;
  const app = new Hono();
  const get = getter(app);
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
  get('/programs/:id/scope', (context) =>
    drawn(inspector, programScopeOf(inspector, idIn(context), context.req.queries('in') ?? [])),
  );
  get('/stats', (context) => {
    const { project, program, outcome, caller } = context.req.query();
    const [since, until] = [numberIn(context, 'since'), numberIn(context, 'until')];
    const filter = { project, allProjects: !project, program, outcome: outcome as RunOutcome, caller, since, until };
    return stats(service, filter, options.reveal ? revealing : undefined);
  });
  return app;
}

function routesOfRun(inspector: Inspector): Hono {
  const { service, options } = inspector;
  const app = new Hono();
  const get = (path: string, read: (at: RunAt, context: Context) => Promise<object>): void =>
    getter(app)(path, async (context) =>
      read(await readRunAt(service, idIn(context), numberIn(context, 'at')), context),
    );
  getter(app)('/', async (context) =>
    runPageOf(inspector, (await readRunAt(service, idIn(context))).run, numberIn(context, 'at')),
  );
  get('/board', (at) => boardPageOf(inspector, at));
  get('/moment', (at) => momentOf(inspector, at));
  get('/scope', (at, context) =>
    drawn(inspector, runScopeOf(inspector, at, context.req.queries('in') ?? [], numberIn(context, 'page'))),
  );
  get('/context', async ({ run, seq, snapshot }) =>
    (await inspector.maskerOf(run.id, seq)).value(
      contextsIn(snapshot.state).map(({ path, context }) => ({ actor: headingOf(path), context })),
    ),
  );
  get('/trace', async ({ run, seq }, { req }): Promise<Trace> => {
    const [label, footprints] = [req.query('label') ?? '', await inspector.footprintsOf(run.id, run.row.seq)];
    return { label, tallies: footprints.tallies(label, seq), usage: footprints.usage };
  });
  if (options.stately) get('/stately', ({ run }, context) => statelyBatch(inspector, run, numberIn(context, 'after')));
  // Not through readRunAt, since a run that is too damaged to load is the one that most needs this.
  getter(app)('/chain', async (context) => verify(service, await resolveId(service, idIn(context))));
  app.get('/report', async (context) => {
    const { id, seq } = await service.ledger.readRow(await resolveId(service, idIn(context)));
    const masker = options.reveal ? revealing : await maskerOfRun(service, id);
    return context.body(await readAll(exportHistory('html', { service, id, seq, masker })), 200, {
      'Content-Type': 'text/html; charset=utf-8',
      'Content-Disposition': `attachment; filename="stepchart-${encodeURIComponent(id)}.html"`,
    });
  });

  const onError = (): never => {
    throw new StepchartError('TooLarge', `An action may hold ${mebibytes(limits.payloadBytes)} at most. Send less.`);
  };
  app.post('/actions', bodyLimit({ maxSize: limits.payloadBytes, onError }), async (context) =>
    context.json(await act(inspector, idIn(context), tryParseJson(await context.req.text()))),
  );
  return app;
}

/** A layout is known only to the process that made it, and a remote page's next request may reach another. */
async function drawn({ remote, layouts }: Inspector, reading: Promise<Scope>): Promise<Scope> {
  const scope = await reading;
  return remote && scope.layout ? { ...scope, drawn: await layouts.read(scope.layout).catch(() => undefined) } : scope;
}

function getter(app: Hono): (path: string, read: (context: Context) => Promise<object>) => void {
  return (path, read) => void app.get(path, async (context) => context.json(await read(context)));
}

function idIn({ req }: Context): string {
  return req.param('id') ?? '';
}

function numberIn({ req }: Context, name: string): number | undefined {
  const text = req.query(name);
  if (text === undefined || /^\d{1,15}$/.test(text)) return text === undefined ? undefined : Number(text);
  throw new StepchartError(
    'InvalidArgument',
    `The address has ${quote(text)} as its ${name}, which must be a whole number.`,
  );
}
