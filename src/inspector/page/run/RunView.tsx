import type { VNode } from 'preact';
import type { Verification } from '../../../runs/journal/verify.js';
import type { Overview, RunPage, Scope, Trace } from '../../api.js';
import { BoardOrChart } from '../board/BoardOrChart.js';
import { Chart } from '../chart/Chart.js';
import { apiUrl } from '../live/request.js';
import { useData } from '../live/useData.js';
import { Empty } from '../parts/Empty.js';
import { Pending } from '../parts/Pending.js';
import { Journal } from './journal/Journal.js';
import { OpenWork } from './openWork/OpenWork.js';
import { RunHeader } from './RunHeader.js';
import { Timeline } from './Timeline.js';

export function RunView({ id, query, overview }: { id: string; query: URLSearchParams; overview: Overview }): VNode {
  const [at, inside] = [query.get('at'), query.getAll('in')];
  const { data: run, problem } = useData<RunPage>(apiUrl(['runs', id], { at }));
  const scope = useData<Scope>(apiUrl(['runs', id, 'scope'], { at, in: inside, page: query.get('page') }));
  // These two read the whole journal, so they wait until the rest is there.
  const label = scope.data?.label;
  const { data: trace } = useData<Trace>(
    run && label !== undefined ? apiUrl(['runs', id, 'trace'], { at, label }) : undefined,
  );
  const { data: chain } = useData<Verification>(
    trace || problem || scope.problem ? apiUrl(['runs', id, 'chain']) : undefined,
    { rest: 10 },
  );

  if (problem) {
    return (
      <Empty title="This run cannot be shown">
        <p role="alert">{problem}</p>
        {chain?.ok === false && <p class="problem">{chain.message}</p>}
        <a href="#/runs">Go to the runs</a>
      </Empty>
    );
  }
  if (!run) return <Pending />;
  const chosen = at === null ? undefined : Math.max(1, Math.min(Number(at), run.head));
  return (
    <div class="screen">
      <RunHeader run={run} chain={chain} usage={trace?.usage} hasStately={overview.stately} />
      <div class="split">
        <div class="stage">
          <BoardOrChart id={id} query={query}>
            <Chart
              name={run.program}
              inside={inside}
              scope={scope}
              tallies={trace?.label === label ? trace?.tallies : undefined}
            />
          </BoardOrChart>
          <Timeline head={run.head} chosen={chosen} />
        </div>
        <aside class="side">
          {run.notice && <p class="notice">{run.notice}</p>}
          <OpenWork run={run} />
          <Journal run={run} chosen={chosen} />
        </aside>
      </div>
    </div>
  );
}
