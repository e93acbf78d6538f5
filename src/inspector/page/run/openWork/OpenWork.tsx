import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Outcome } from '../../../../engine/RunState.js';
import type { OpenStep, RunPage } from '../../../api.js';
import { Icon } from '../../parts/Icon.js';
import { LongText } from '../../parts/LongText.js';
import { StateName } from '../../parts/StateName.js';
import { standings } from '../../parts/StatusBadge.js';
import { Time } from '../../parts/Time.js';
import { Value } from '../../parts/Value.js';
import { ApprovalForm } from './ApprovalForm.js';
import { EventCard } from './EventCard.js';
import { SchemaDetails } from './SchemaDetails.js';
import { useClickHold } from './useClickHold.js';

/** How many steps other than approvals are shown. More would push the journal out of sight. */
const AT_FIRST = 5;

const KINDS = {
  instruction: 'Instruction',
  approval: 'Approval',
  command: 'Command',
  effect: 'Effect',
  program: 'Program',
};

/** What the run waits for, or how it ended. It stays at the present, so that an approval is never out of sight. */
export function OpenWork({ run }: { run: RunPage }): VNode {
  const { steps, stepsTotal, timers, events, outcome, closed } = run;
  const isStuck = !outcome && stepsTotal + timers.length + events.length === 0;
  const [showsAll, setShowsAll] = useState(false);
  const approvals = steps.filter(({ kind }) => kind === 'approval');
  const isHeld = useClickHold(approvals.map(({ step }) => step));
  const shown = showsAll ? steps : steps.slice(0, approvals.length + AT_FIRST);
  return (
    <section class="now" aria-label={outcome ? 'Outcome' : 'Open now'}>
      <h2>{outcome ? 'Outcome' : 'Open now'}</h2>
      {closed && !outcome && (
        <p class="notice">
          This run is closed. To go on: <code>stepchart resume {run.id}</code>
        </p>
      )}
      {outcome && <OutcomeCard outcome={outcome} id={run.id} />}
      {shown.map((step, index) => (
        <StepCard
          key={`${step.step} ${step.state}`}
          run={run}
          step={step}
          isHeld={isHeld}
          isUnfolded={index === 0 || step.kind === 'approval'}
        />
      ))}
      {stepsTotal > shown.length && (
        <p class="faint">
          And {(stepsTotal - shown.length).toLocaleString('en')} more.{' '}
          {steps.length > shown.length && (
            <button type="button" class="link" onClick={() => setShowsAll(true)}>
              Show {steps.length - shown.length}
            </button>
          )}
        </p>
      )}
      {events.map((event) => (
        <EventCard key={event.name} run={run} {...event} />
      ))}
      {timers.map((due, index) => (
        <p key={index} class="card waiting">
          <Icon name="clock" />
          <span>
            A timer is due <Time at={due} />.
          </span>
        </p>
      ))}
      {isStuck && <p class="faint">The chart shows no way on from here. Close or cancel the run.</p>}
    </section>
  );
}

interface StepProps {
  readonly run: RunPage;
  readonly step: OpenStep;
  readonly isUnfolded: boolean;
  readonly isHeld: boolean;
}

function StepCard({ run, step, isUnfolded, isHeld }: StepProps): VNode {
  const { kind, state, text, refusal, schema, agent } = step;
  return (
    <details class={`card step of-${kind}`} open={isUnfolded}>
      <summary>
        <Icon name={kind} />
        <strong>
          {KINDS[kind]} {step.step}
        </strong>
        <StateName state={state} />
        <span class="faint">
          {agent && `${agent} · `}
          <Time at={step.since} bare />
        </span>
      </summary>
      {refusal && <p class="problem">The last result was refused: {refusal}</p>}
      {text && <LongText text={text} kind={kind === 'command' ? 'code' : 'prose'} whole={kind === 'approval'} />}
      <SchemaDetails title="The result that it expects" schema={schema} />
      {kind === 'approval' && !run.closed && <ApprovalForm run={run} step={step} isHeld={isHeld} />}
    </details>
  );
}

function OutcomeCard({ outcome, id }: { outcome: Outcome; id: string }): VNode {
  return (
    <div class={`card step of-${outcome.status}`}>
      <header>
        <Icon name={outcome.status === 'completed' ? 'final' : 'abort'} />
        <strong>{standings[outcome.status]}</strong>
      </header>
      {outcome.status === 'completed' && JSON.stringify(outcome.summary) !== '{}' && <Value value={outcome.summary} />}
      {outcome.status === 'aborted' && <LongText text={outcome.reason} />}
      {outcome.status === 'failed' && (
        <>
          <LongText text={`${outcome.type}: ${outcome.message}`} />
          <p class="faint">
            Fix the program, then: <code>stepchart migrate {id}</code>
          </p>
        </>
      )}
    </div>
  );
}
