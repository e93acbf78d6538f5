import { allNodes } from '../engine/pendingWork.js';
import { projectAt } from '../project/Project.js';
import { readSettings } from '../project/readSettings.js';
import { BadFile } from '../project/readText.js';
import { entriesOf } from '../runs/journal/readJournal.js';
import type { Snapshot } from '../runs/Run.js';
import type { Service } from '../runs/Service.js';
import type { Settings } from '../steps/Host.js';
import { type Masker, maskerOf, maskingAll } from './Masker.js';
import { learnEntry } from './maskEntry.js';

export type Reader = Pick<Service, 'project' | 'store' | 'ledger'>;

/** How many entries before a window are learnt from. */
const LEAD_IN = 20;

/**
 * The masker for a run: by its pinned settings, and by today's, so that a new pattern covers old runs.
 * It knows the secrets of the whole journal. Given a window, the entries with `after < seq <= upTo`, it reads only what
 * those can repeat: the start, the window with a few entries before it, and the context at its start and now.
 */
export async function maskerOfRun(
  reader: Reader,
  id: string,
  window?: { readonly after: number; readonly upTo: number },
): Promise<Masker> {
  const { ledger, store } = reader;
  const row = await ledger.readRow(id);
  // The entries of a damaged journal can still be read, and are then needed most.
  const snapshot = (await ledger.load(id).catch(() => undefined))?.snapshot;
  const settings = todaysSettings(reader, row.workspace);
  const pinned = snapshot ? [snapshot.settings] : [];
  for await (const { event } of entriesOf(store, id, 0, 1)) if (event.settings) pinned.push(event.settings as Settings);
  const masker = typeof settings === 'string' ? maskingAll(settings) : maskerOf(...pinned, ...settings);
  const seen = new Set<string>();

  async function learnAt(runId: string, seq: number): Promise<void> {
    const then = await ledger.snapshotAt(runId, seq).catch(() => undefined);
    if (then) learnContexts(then, masker);
  }

  async function learnJournal(runId: string, after: number, upTo: number): Promise<void> {
    for await (const entry of entriesOf(store, runId, after, upTo)) {
      learnEntry(entry, masker);
      const { type, from, seq } = entry.event;
      if (type !== 'fork' || seen.has(runId)) continue;
      seen.add(runId);
      // A fork goes on with what its source was given, and the source may have been deleted since.
      await learnAt(runId, 1);
      await learnJournal(String(from), 0, window ? 1 : Number(seq));
    }
  }

  if (snapshot) learnContexts(snapshot, masker);
  await learnJournal(id, 0, window ? 1 : row.seq);
  if (window) {
    if (window.after > 0) await learnAt(id, Math.min(window.after, row.seq));
    await learnJournal(id, Math.max(1, window.after - LEAD_IN), Math.min(window.upTo, row.seq));
  }
  return masker;
}

/** Those of this process's project and of a run's own, or why they cannot be read. */
export function todaysSettings({ project }: Reader, workspace: string): Settings[] | string {
  try {
    return [readSettings(project), readSettings(projectAt(project, workspace))];
  } catch (error) {
    if (error instanceof BadFile) return `The settings cannot be read. ${error.message}`;
    throw error;
  }
}

function learnContexts({ state, settings }: Snapshot, masker: Masker): void {
  masker.learn(settings);
  for (const { node } of allNodes(state)) if (node.kind === 'machine') masker.learn(node.context);
}
