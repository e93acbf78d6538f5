import type { HistoryEntry } from '../../runs/journal/readJournal.js';
import type { Remote } from '../../runs/Remote.js';
import type { Service } from '../../runs/Service.js';
import { stepError } from '../../steps/stepError.js';
import { maskedEntries } from '../../telemetry/export/Excerpt.js';
import { maskerOfRun } from '../../telemetry/maskerOfRun.js';

/** A run's journal with its secrets masked, and without the server's settings and places. */
export async function* remoteHistory(service: Service, remote: Remote, id: string): AsyncGenerator<HistoryEntry> {
  const { row, snapshot } = await service.ledger.load(id);
  const hidden = <T extends { readonly message: string }>(failure: T): T => ({
    ...failure,
    message: remote.hide(failure.message, snapshot.workspace),
  });
  for await (const entry of maskedEntries({ service, id, seq: row.seq, masker: await maskerOfRun(service, id) })) {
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
