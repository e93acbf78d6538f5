import { once } from 'node:events';
import { STATELY_URL } from '../../inspector/api.js';
import { Inspector } from '../../inspector/Inspector.js';
import { serveInspector } from '../../inspector/server/serveInspector.js';
import type { Invocation } from '../Invocation.js';
import { stopSignal } from '../stopSignal.js';

interface InspectOptions {
  readonly port?: number;
  readonly stately?: boolean;
  readonly reveal?: boolean;
}

export async function inspect(
  call: Invocation,
  prefix: string | undefined,
  { port, stately, reveal }: InspectOptions,
): Promise<void> {
  const { service } = call;
  const run = prefix === undefined ? undefined : await service.ledger.readRow(await call.idOf(prefix));
  // A store that cannot be opened is better reported here than on the page.
  await service.store.readRevision();
  const stop = stopSignal();
  const hasTerminal = Boolean(process.stdin.isTTY);
  const address = await serveInspector(new Inspector(service, { hasTerminal, reveal, stately }, stop), port);
  call.print({ url: run ? `${address}#/runs/${run.id}${stately ? '/stately' : ''}` : address }, ({ url }) => url);
  const notes = [
    hasTerminal
      ? 'Whoever has this address can approve as you, so do not give it to an agent.'
      : 'There is no terminal here, so the page only reads, except on runs that began with headlessApprovals.',
    stately &&
      `"Show in Stately" loads Stately's own page, ${STATELY_URL}, and sends it that run's chart, params, results, ` +
        `command output and context, ${reveal ? 'secrets included' : 'with secrets masked'}.`,
    'Ctrl-C stops the inspector.',
  ];
  console.error(notes.filter(Boolean).join('\n'));
  if (!stop.aborted) await once(stop, 'abort');
}
