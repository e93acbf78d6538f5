import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { isRecord } from '../../../../values/json.js';
import { withoutColours } from '../../../../values/withoutColours.js';
import type { ContextChange, MachineContext, Moment, RunPage } from '../../../api.js';
import { apiUrl } from '../../live/request.js';
import { useData } from '../../live/useData.js';
import { Icon } from '../../parts/Icon.js';
import { LongText } from '../../parts/LongText.js';
import { Pending } from '../../parts/Pending.js';
import { Value } from '../../parts/Value.js';
import { ForkDialog } from './ForkDialog.js';

/** One entry in full: what was asked, what came, what that changed, and what it led to. */
export function MomentView({ run, seq }: { run: RunPage; seq: number }): VNode {
  const { data, problem } = useData<Moment>(apiUrl(['runs', run.id, 'moment'], { at: seq }), { isFixed: true });
  const [isForking, setForking] = useState(false);
  const root = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    // Only the panel scrolls. In a narrow window the page would, and take the chart out of sight.
    const [panel, row] = [root.current?.closest('.side'), root.current?.parentElement?.getBoundingClientRect()];
    if (!panel || !row) return;
    const { top, bottom } = panel.getBoundingClientRect();
    panel.scrollBy(0, Math.min(row.top - top - 12, Math.max(0, row.bottom - bottom + 12)));
  }, [data]);
  if (!data) return <Pending problem={problem} />;
  const { entry, asked, changes, hasMoreChanges, forkStep } = data;
  const isCommand = entry.answered?.kind === 'command';
  return (
    <div ref={root} class="moment">
      {asked && (
        <Folded title={isCommand ? 'Command' : 'Asked'} isOpen={asked.length < 300}>
          <LongText text={asked} kind={isCommand ? 'code' : 'prose'} />
        </Folded>
      )}
      {isCommand && entry.type === 'effect' ? <CommandOutput entry={entry} /> : <EventFields entry={entry} />}
      {entry.refusal && <p class="problem">Refused: {entry.refusal}</p>}
      {entry.outcome?.status === 'failed' && <p class="problem">{entry.outcome.message}</p>}
      <Folded title="Changes in the context" isOpen>
        {changes.map((change) => (
          <Change key={`${change.actor} ${change.path}`} change={change} />
        ))}
        {(changes.length === 0 || hasMoreChanges) && <p class="faint">{hasMoreChanges ? 'And more.' : 'None.'}</p>}
      </Folded>
      <Folded title="The whole context">
        <Contexts id={run.id} seq={seq} />
      </Folded>
      {entry.opened?.slice(0, 20).map(({ kind, step, state, text, input }, index) => (
        <Folded key={index} title={`Opened: ${kind} ${step ?? ''} in ${state}`}>
          <Value value={text ?? input ?? null} />
        </Folded>
      ))}
      {run.mayAct && forkStep !== undefined && (
        <button type="button" onClick={() => setForking(true)}>
          <Icon name="fork" /> Fork from step {forkStep}
        </button>
      )}
      {isForking && forkStep !== undefined && (
        <ForkDialog id={run.id} step={forkStep} onClose={() => setForking(false)} />
      )}
    </div>
  );
}

function Folded({
  title,
  isOpen = false,
  children,
}: {
  title: string;
  isOpen?: boolean;
  children: ComponentChildren;
}): VNode {
  const [isShown, setShown] = useState(isOpen);
  return (
    <details class="part" open={isShown} onToggle={({ currentTarget }) => setShown(currentTarget.open)}>
      <summary>{title}</summary>
      {isShown && children}
    </details>
  );
}

function EventFields({ entry }: Pick<Moment, 'entry'>): VNode | null {
  const { type, step: _step, id: _id, settings, ...fields } = entry.event;
  const shown = Object.entries(fields).filter(([, value]) => value !== null && value !== '');
  const [only] = shown;
  if (!only) return null;
  const isSingle = shown.length === 1;
  return (
    <>
      <Folded title={isSingle ? only[0] : type} isOpen>
        <Value value={isSingle ? only[1] : Object.fromEntries(shown)} />
      </Folded>
      {settings !== undefined && (
        <Folded title="Pinned settings">
          <Value value={settings} />
        </Folded>
      )}
    </>
  );
}

function CommandOutput({ entry: { event } }: Pick<Moment, 'entry'>): VNode {
  const { message, stdout, stderr } = [event.error, event.output].find(isRecord) ?? {};
  const streams = Object.entries({ 'Standard output': stdout, 'Standard error': stderr }).filter(([, text]) => text);
  return (
    <>
      {message !== undefined && <p class="problem">{String(message)}</p>}
      {streams.map(([title, text]) => (
        <Folded key={title} title={title} isOpen>
          <LongText text={withoutColours(String(text))} kind="code" />
        </Folded>
      ))}
      {streams.length === 0 && <p class="faint">It printed nothing.</p>}
    </>
  );
}

function Change({ change: { actor, path, before, after } }: { change: ContextChange }): VNode {
  return (
    <div class="change">
      <code>
        {actor && <span class="faint">{actor}: </span>}
        {path}
      </code>
      {before !== undefined && (
        <del>
          <Value value={before} />
        </del>
      )}
      {after !== undefined && (
        <ins>
          <Value value={after} />
        </ins>
      )}
    </div>
  );
}

function Contexts({ id, seq }: { id: string; seq: number }): VNode {
  const { data, problem } = useData<MachineContext[]>(apiUrl(['runs', id, 'context'], { at: seq }), {
    isFixed: true,
  });
  if (!data) return <Pending problem={problem} />;
  if (data.length === 1) return <Value value={data[0]?.context} />;
  return <Value value={Object.fromEntries(data.map(({ actor, context }) => [actor || '(program)', context]))} />;
}
