import type { HistoryEntry } from '../../runs/journal/readJournal.js';
import type { Remote } from '../../runs/remote/Remote.js';
import type { Service } from '../../runs/Service.js';
import { stepError } from '../../steps/stepError.js';
import { maskedEntries } from '../../telemetry/export/Excerpt.js';
import { maskerOfRun } from '../../telemetry/masking/maskerOfRun.js';

/** A run's journal with its secrets masked. A remote caller gets it without the server's settings and places, too. */
export async function* maskedHistory(service: Service, id: string, remote?: Remote): AsyncGenerator<HistoryEntry> {
  const { seq } = await service.ledger.readRow(id);
  const entries = maskedEntries({ service, id, seq, masker: await maskerOfRun(service, id) });
  if (!remote) return yield* entries;
  const { workspace } = (await service.ledger.load(id)).snapshot;
  const hidden = <T extends { readonly message: string }>(failure: T): T => ({
    ...failure,
    message: remote.hide(failure.message, workspace),
  });
  for await (const entry of entries) {
    const { settings: _settings, workspace: _workspace, project: _project, host: _host, ...event } = entry.event;
    const { outcome } = entry;
    if (event.type === 'effect' && event.error) Object.assign(event, { error: hidden(stepError(event.error)) });
    yield {
      ...entry,
      event: event as HistoryEntry['event'],
      ...(outcome?.status === 'failed' && {
        outcome: hidden(outcome),
      }),
    };
  }
}
