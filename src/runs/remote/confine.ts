import type { Store } from '../../../persistence/Store.js';
import { overriding } from '../../values/overriding.js';
import { Ledger } from '../journal/Ledger.js';
import type { Service } from '../Service.js';

/** A prefix that more runs than this share, of whatever project, stands for none. */
const MOST_NAMESAKES = 64;

/**
 * The service as one project sees it: any other's run does not exist. Whatever reads or moves a run first asks for its
 * row, or finds it in a list, so these few reads are all the ways in.
 */
export function confine(service: Service, project: string): Service {
  const store = confineStore(service.store, project);
  const reader = new Ledger(store, service.clock);
  const ledger = overriding(service.ledger, {
    readRow: (id) => reader.readRow(id),
    lastSeen(id) {
      const run = service.ledger.lastSeen(id);
      return run?.row.project === project ? run : undefined;
    },
    // The shared ledger goes first, for its cache. Whatever it says of another project's run is dropped.
    async load(id) {
      const run = await service.ledger.load(id).catch(() => undefined);
      return run?.row.project === project ? run : reader.load(id);
    },
  });
  return overriding(service, { store, ledger });
}

function confineStore(store: Store, project: string): Store {
  const ifOwn = <T extends { readonly project: string }>(row?: T): T | undefined =>
    row?.project === project ? row : undefined;
  const readRun: Store['readRun'] = async (id) => ifOwn(await store.readRun(id));
  const readDeletion: Store['readDeletion'] = async (id) => ifOwn(await store.readDeletion(id));
  return overriding(store, {
    readRun,
    readDeletion,
    async findIds(prefix, limit) {
      const ids = await store.findIds(prefix, MOST_NAMESAKES + 1);
      const own: string[] = [];
      for (const id of ids.length > MOST_NAMESAKES ? [] : ids)
        if ((await readRun(id)) ?? (await readDeletion(id))) own.push(id);
      return own.slice(0, limit);
    },
    listRuns: (query) => store.listRuns({ ...query, project }),
    countRuns: async () => (await store.countRuns()).filter(ifOwn),
    listEndedBefore: (time) => store.listEndedBefore(time, project),
  });
}
