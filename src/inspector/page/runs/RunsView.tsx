import type { VNode } from 'preact';
import { count } from '../../../values/count.js';
import type { Overview, RunLine, RunList } from '../../api.js';
import { linkTo, linkWith } from '../address.js';
import { ownName, projectName, shortId } from '../format.js';
import { apiUrl } from '../live/request.js';
import { useData } from '../live/useData.js';
import { Empty } from '../parts/Empty.js';
import { Filter } from '../parts/Filter.js';
import { IdleMark } from '../parts/IdleMark.js';
import { Meter } from '../parts/Meter.js';
import { Pending } from '../parts/Pending.js';
import { PlaceFilters } from '../parts/PlaceFilters.js';
import { StatusBadge, standings } from '../parts/StatusBadge.js';
import { Time } from '../parts/Time.js';

export function RunsView({ query, overview }: { query: URLSearchParams; overview: Overview }): VNode {
  const { project, program, state, from } = Object.fromEntries(query);
  const { data, problem } = useData<RunList>(apiUrl(['runs'], { project, program, state, from }));
  const counts = overview.counts.filter(
    (one) => (project ?? one.project) === one.project && (program ?? one.program) === one.program,
  );
  const totalOf = (standing = ''): number =>
    counts
      .filter(({ closed, awaitsPerson, status }) =>
        closed
          ? standing === 'closed'
          : standing === '' || standing === status || (standing === 'person' && awaitsPerson),
      )
      .reduce((sum, one) => sum + one.count, 0);

  if (overview.counts.length === 0) {
    return (
      <Empty title="No runs yet">
        <p>Ask your agent to “use Stepchart to run hello”, or start one yourself. It appears here at once.</p>
        <code class="command">stepchart start hello</code>
        <a href="#/programs">See the programs that you can run</a>
      </Empty>
    );
  }
  return (
    <div class="sheet">
      <div class="toolbar">
        <h1>
          Runs <span class="faint">{totalOf(state).toLocaleString('en')}</span>
        </h1>
        <PlaceFilters counts={overview.counts} />
        <Filter
          name="state"
          label="State"
          all="All but closed"
          options={Object.entries(standings).map(([value, text]) => [value, `${text} (${totalOf(value)})`])}
        />
      </div>
      {!data ? (
        <Pending problem={problem} />
      ) : data.runs.length === 0 ? (
        <Empty title="No run fits these filters">
          <a href="#/runs">Clear the filters</a>
          {totalOf('closed') > 0 && (
            <a href={linkWith({ state: 'closed', from: undefined })}>Show {count(totalOf('closed'), 'closed run')}</a>
          )}
        </Empty>
      ) : (
        <table class="card runs">
          <thead>
            <tr>
              {['State', 'Run', 'Now', 'Progress', 'Age', 'Last activity'].map((title) => (
                <th key={title}>{title}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {data.runs.map((run) => (
              <Row key={run.id} run={run} />
            ))}
          </tbody>
        </table>
      )}
      <nav class="pager" aria-label="Pages">
        {from && <a href={linkWith({ from: undefined })}>Newest</a>}
        {data?.next && <a href={linkWith({ from: data.next })}>Older runs</a>}
      </nav>
    </div>
  );
}

function Row({ run }: { run: RunLine }): VNode {
  return (
    <tr class={run.awaitsPerson ? 'needs-you' : undefined}>
      <td class="standing">
        <StatusBadge run={run} />
      </td>
      <td class="which">
        <div class="one-line">
          <a class="whole-row" href={linkTo(['runs', run.id])}>
            {run.program} <code class="faint">{shortId(run.id)}</code>
          </a>
        </div>
        <div class="one-line faint">
          <span title={run.project}>{projectName(run.project)}</span>
          {run.subject && ` · ${run.subject}`}
        </div>
      </td>
      <td class="doing">
        <div class="one-line">
          <code>{[...new Set(run.states.map(ownName))].join(', ')}</code>
        </div>
        <div class="one-line faint">{run.doing}</div>
      </td>
      <td class="progress">
        {run.progress ? <Meter progress={run.progress} /> : <span class="faint">step {run.step}</span>}
      </td>
      <td class="age faint">
        <Time at={run.startedAt} bare />
      </td>
      <td class="activity faint">
        <Time at={run.updatedAt} /> <IdleMark run={run} />
      </td>
    </tr>
  );
}
