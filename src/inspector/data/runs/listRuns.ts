import type { RunRow, Store } from '../../../../persistence/Store.js';
import type { RunList } from '../../api.js';
import type { Inspector } from '../../Inspector.js';
import { runLineOf } from './runLineOf.js';

const PAGE = 50;

export interface ListFilter {
  readonly project?: string;
  readonly program?: string;
  /** A status, `person` or `closed`. */
  readonly state?: string;
  /** The `next` of the page before: a group, and a place in it. */
  readonly from?: string;
}

/** The groups of the list, in order. An address names one by its index. */
const GROUPS = [{ awaitsPerson: true }, { awaitsPerson: false }];

/** One page of runs: those that wait for a person, then the others, each newest first. */
export async function listRuns(inspector: Inspector, filter: ListFilter): Promise<RunList> {
  const { rows, next } = await readPage(inspector.service.store, filter);
  return { runs: await Promise.all(rows.map((row) => runLineOf(inspector, row))), next };
}

async function readPage(
  store: Store,
  { project, program, state, from = '' }: ListFilter,
): Promise<{ rows: RunRow[]; next?: string }> {
  const status = state === 'person' || state === 'closed' ? undefined : state;
  const query = { project, program, status, closed: state === 'closed' };
  const groups = state === 'person' ? GROUPS.slice(0, 1) : GROUPS;
  const [, firstGroup = '0', place] = /^([01])(?:-(\d{1,15}))?$/.exec(from) ?? [];
  const rows: RunRow[] = [];
  let before = place === undefined ? undefined : Number(place);
  for (let group = Number(firstGroup); group < groups.length; group++) {
    const room = PAGE - rows.length;
    // With no room left, one row tells whether there is a next page.
    const page = await store.listRuns({ ...query, ...groups[group], before, limit: room || 1 });
    if (room === 0 && page.runs.length > 0) return { rows, next: `${group}` };
    rows.push(...page.runs);
    if (page.next !== undefined) return { rows, next: `${group}-${page.next}` };
    before = undefined;
  }
  return { rows };
}
