import type { VNode } from 'preact';
import type { Stats } from '../../../telemetry/Stats.js';
import type { Overview } from '../../api.js';
import { linkWith } from '../address.js';
import { apiUrl } from '../live/request.js';
import { useData } from '../live/useData.js';
import { Empty } from '../parts/Empty.js';
import { Filter } from '../parts/Filter.js';
import { Pending } from '../parts/Pending.js';
import { PlaceFilters } from '../parts/PlaceFilters.js';
import { FigureTables } from './FigureTables.js';
import { Highlights } from './Highlights.js';

const OUTCOMES = ['completed', 'aborted', 'failed', 'open'];

export function StatsView({ query, overview }: { query: URLSearchParams; overview: Overview }): VNode {
  const { project, program, outcome, caller, since, until } = Object.fromEntries(query);
  const filter = { project, program, outcome, caller, since: startOfDay(since), until: startOfDay(until, 1) };
  const { data, problem } = useData<Stats>(apiUrl(['stats'], filter), { rest: 4 });
  const pairs = (values: readonly string[] = []): [string, string][] => values.map((value) => [value, value]);
  return (
    <div class="sheet">
      <div class="toolbar">
        <h1>Stats</h1>
        <PlaceFilters counts={overview.counts} />
        <Filter name="outcome" label="Outcome" all="Any" options={pairs(OUTCOMES)} />
        <Filter name="caller" label="Caller" all="Anyone" options={pairs(data?.callers)} />
        {Object.entries({ since: 'Started from', until: 'To' }).map(([name, label]) => (
          <label key={name} class="filter">
            <span>{label}</span>
            <input
              type="date"
              defaultValue={query.get(name) ?? ''}
              onChange={({ currentTarget }) => location.replace(linkWith({ [name]: currentTarget.value }))}
            />
          </label>
        ))}
      </div>
      {!data ? (
        <Pending problem={problem} />
      ) : data.total.count > 0 ? (
        <>
          <Highlights stats={data} />
          <FigureTables stats={data} />
        </>
      ) : overview.counts.length > 0 ? (
        <Empty title="No run fits these filters">
          <a href="#/stats">Clear the filters</a>
        </Empty>
      ) : (
        <Empty title="No figures yet">
          <p>They come from the journals of runs. Start one:</p>
          <code class="command">stepchart start hello</code>
        </Empty>
      )}
    </div>
  );
}

/** In the viewer's time zone. */
function startOfDay(date: string | undefined, daysLater = 0): number | undefined {
  const day = new Date(`${date}T00:00`);
  const time = day.setDate(day.getDate() + daysLater);
  return Number.isNaN(time) ? undefined : Math.max(0, time);
}
