import { text as readAll } from 'node:stream/consumers';
import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { verify } from '../../runs/journal/verify.js';
import { resolveId } from '../../runs/resolveId.js';
import { exportHistory } from '../../telemetry/export/exportHistory.js';
import { tryParseJson } from '../../values/json.js';
import { limits, mebibytes } from '../../values/limits.js';
import { StepchartError } from '../../values/StepchartError.js';
import type { MachineContext, Trace } from '../api.js';
import { boardPageOf } from '../board/boardPageOf.js';
import { runScopeOf } from '../data/chart/runScopeOf.js';
import { contextsIn, headingOf } from '../data/contextsIn.js';
import { momentOf } from '../data/journal/momentOf.js';
import { type RunAt, readRunAt } from '../data/RunAt.js';
import { runPageOf } from '../data/runs/runPageOf.js';
import type { Inspector } from '../Inspector.js';
import { statelyBatch } from '../stately/statelyBatch.js';
import { act } from './act.js';
import { idIn, numberIn } from './parameters.js';
import { withLayout } from './withLayout.js';

/** What is about the run whose id is in the address. */
export function runRoutes(inspector: Inspector): Hono {
  const { service, options } = inspector;
  const app = new Hono();
  /** A route about the run as it was after the entry `at`. */
  const getAt = (path: string, read: (at: RunAt, context: Context) => Promise<object>): void =>
    void app.get(path, async (context) => {
      const at = await readRunAt(service, idIn(context), numberIn(context, 'at'));
      return context.json(await read(at, context));
    });

  app.get('/', async (context) => {
    const { run } = await readRunAt(service, idIn(context));
    return context.json(await runPageOf(inspector, run, numberIn(context, 'at')));
  });
  getAt('/board', (at) => boardPageOf(inspector, at));
  getAt('/moment', (at) => momentOf(inspector, at));
  getAt('/scope', async (at, context) =>
    withLayout(inspector, await runScopeOf(inspector, at, context.req.queries('in') ?? [], numberIn(context, 'page'))),
  );
  getAt('/context', async (at): Promise<MachineContext[]> => {
    const contexts = contextsIn(at.snapshot.state).map(({ path, context }) => ({ actor: headingOf(path), context }));
    return (await inspector.maskerAt(at)).value(contexts);
  });
  getAt('/trace', async ({ run, seq }, { req }): Promise<Trace> => {
    const label = req.query('label') ?? '';
    const footprints = await inspector.footprintsOf(run.id, run.row.seq);
    return { label, tallies: footprints.tallies(label, seq), usage: footprints.usage };
  });
  if (options.stately)
    getAt('/stately', ({ run }, context) => statelyBatch(inspector, run, numberIn(context, 'after')));
  // Not through readRunAt, since a run that is too damaged to load is the one that most needs this.
  app.get('/chain', async (context) => context.json(await verify(service, await resolveId(service, idIn(context)))));
  app.get('/report', async (context) => {
    const { id, seq } = await service.ledger.readRow(await resolveId(service, idIn(context)));
    const masker = await inspector.maskerOf(id);
    return context.body(await readAll(exportHistory('html', { service, id, seq, masker })), 200, {
      'Content-Type': 'text/html; charset=utf-8',
      'Content-Disposition': `attachment; filename="stepchart-${encodeURIComponent(id)}.html"`,
    });
  });
  app.post('/actions', bodyLimit({ maxSize: limits.payloadBytes, onError: refuseAsTooLarge }), async (context) =>
    context.json(await act(inspector, idIn(context), tryParseJson(await context.req.text()))),
  );
  return app;
}

function refuseAsTooLarge(): never {
  throw new StepchartError('TooLarge', `An action may hold ${mebibytes(limits.payloadBytes)} at most. Send less.`);
}
