import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Verification } from '../../../runs/journal/verify.js';
import { formatCost, formatTokens } from '../../../telemetry/formatFigures.js';
import type { UsageTotal } from '../../../telemetry/Stats.js';
import { count } from '../../../values/count.js';
import type { RunPage } from '../../api.js';
import { linkTo } from '../address.js';
import { projectName, shortId } from '../format.js';
import { isRemote } from '../live/token.js';
import { Icon } from '../parts/Icon.js';
import { IdleMark } from '../parts/IdleMark.js';
import { Meter } from '../parts/Meter.js';
import { StatusBadge } from '../parts/StatusBadge.js';
import { Time } from '../parts/Time.js';
import { CancelDialog } from './CancelDialog.js';
import { ReportLink } from './ReportLink.js';

interface Props {
  readonly run: RunPage;
  readonly chain?: Verification;
  readonly usage?: UsageTotal;
  readonly hasStately: boolean;
}

export function RunHeader({ run, chain, usage, hasStately }: Props): VNode {
  const [isCancelling, setCancelling] = useState(false);
  const isOpen = !['completed', 'aborted', 'failed'].includes(run.status);
  return (
    <header class="head">
      <div class="about">
        <div class="title">
          <h1>{run.program}</h1>
          <StatusBadge run={run} />
          <IdleMark run={run} />
          {run.progress && <Meter progress={run.progress} />}
          <span class="one-line subject">{run.forkOf ? '' : run.subject}</span>
        </div>
        <ul class="facts">
          <li>
            <code>{run.id}</code>
          </li>
          <li title={run.workspace}>{projectName(run.project)}</li>
          <li>
            started <Time at={run.startedAt} />
          </li>
          {run.forkOf && (
            <li>
              fork of <a href={linkTo(['runs', run.forkOf.id], { at: run.forkOf.seq })}>{shortId(run.forkOf.id)}</a>
            </li>
          )}
          {usage && (
            <li>
              {formatTokens(usage)} tokens, cost {formatCost(usage)}
            </li>
          )}
          {run.headlessApprovals && (
            <li title="It began with headlessApprovals in the settings.">approvals need no terminal</li>
          )}
          {!run.mayDecide && (
            <li
              title={isRemote ? 'Your token only reads.' : 'To act on this run, start stepchart inspect in a terminal.'}
            >
              read only
            </li>
          )}
          <Chain chain={chain} />
        </ul>
      </div>
      <div class="buttons">
        {hasStately && (
          <a class="button" href={linkTo(['runs', run.id, 'stately'])}>
            Show in Stately
          </a>
        )}
        <ReportLink id={run.id} />
        {run.mayAct && isOpen && (
          <button type="button" onClick={() => setCancelling(true)}>
            Cancel run
          </button>
        )}
      </div>
      {isCancelling && <CancelDialog id={run.id} onClose={() => setCancelling(false)} />}
    </header>
  );
}

function Chain({ chain }: { chain?: Verification }): VNode {
  if (!chain) return <li>verifying the chain…</li>;
  if (!chain.ok) {
    return (
      <li class="bad" role="alert">
        <Icon name="abort" /> The chain does not verify. {chain.message}
      </li>
    );
  }
  return (
    <li class="good" title={`Head: ${chain.head}`}>
      <Icon name="final" /> chain verified, {count(chain.entries, 'entry')}
    </li>
  );
}
