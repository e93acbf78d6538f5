import type { RunQuery, RunRow } from '../../../persistence/Store.js';
import type { RunList } from '../api.js';
import type { Inspector } from '../Inspector.js';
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

/** One page of runs: those that wait for a person, then the others, each newest first. */
export async function listRuns(
  inspector: Inspector,
  { project, program, state, from = '' }: ListFilter,
): Promise<RunList> {
  const status = state === 'person' || state === 'closed' ? undefined : state;
  const filter: Omit<RunQuery, 'limit'> = { project, program, status, closed: state === 'closed' };
  const [, firstGroup = '0', place] = /^([01])(?:-(\d{1,15}))?$/.exec(from) ?? [];
  const rows: RunRow[] = [];
  let before = place === undefined ? undefined : Number(place);
  let next: string | undefined;
  for (let group = Number(firstGroup); group < (state === 'person' ? 1 : 2) && !next; group++) {
    const limit = PAGE - rows.length;
    const page = await inspector.service.store.listRuns({
      ...filter,
      awaitsPerson: group === 0,
      before,
      limit: limit || 1,
    });
    if (limit > 0) rows.push(...page.runs);
    next = limit === 0 ? page.runs[0] && `${group}` : page.next === undefined ? undefined : `${group}-${page.next}`;
    before = undefined;
  }
  return { runs: await Promise.all(rows.map((row) => runLineOf(inspector, row))), next };
}
