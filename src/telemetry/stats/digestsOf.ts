import { setImmediate } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import type { RunRow, Store } from '../../../persistence/Store.js';
import { currentProjectKey } from '../../runs/currentProjectKey.js';
import { entriesOf } from '../../runs/journal/readJournal.js';
import type { Service } from '../../runs/Service.js';
import type { StatsFilter } from '../Stats.js';
import { RunDigest, runOutcomeOf } from './RunDigest.js';

const PAGE = 500;
const kept = new WeakMap<Store, LRUCache<string, RunDigest>>();

/** The runs that pass all of a filter but its caller, newest first. Only what is new in a journal is read. */
export async function* digestsOf(service: Service, filter: StatsFilter): AsyncGenerator<[RunRow, RunDigest]> {
  const { store } = service;
  const { allProjects, program, outcome, since = -Infinity, until = Infinity } = filter;
  const project = allProjects ? undefined : (filter.project ?? currentProjectKey(service));
  const digests = kept.get(store) ?? new LRUCache<string, RunDigest>({ max: 50_000 });
  kept.set(store, digests);

  let before: number | undefined;
  do {
    const page = await store.listRuns({ project, program, before, limit: PAGE });
    for (const row of page.runs) {
      const started = Date.parse(row.startedAt);
      if (started < since || started >= until || (outcome && outcome !== runOutcomeOf(row))) continue;
      let digest = digests.get(row.id);
      if (digest && digest.seq < row.seq) await catchUp(store, digest, row);
      if (digest?.hash !== row.headHash) {
        digest = new RunDigest(row.id);
        await catchUp(store, digest, row);
        digests.set(row.id, digest);
      }
      yield [row, digest];
    }
    before = page.next;
    await setImmediate();
  } while (before !== undefined);
}

/** The store answers at once, so without pauses a server would serve nobody else meanwhile. */
async function catchUp(store: Store, digest: RunDigest, { id, seq }: RunRow): Promise<void> {
  for await (const entry of entriesOf(store, id, digest.seq, seq)) digest.add(entry);
  await setImmediate();
}
