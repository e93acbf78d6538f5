import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { STATELY_URL, type StatelyBatch } from '../../api.js';
import { linkTo } from '../address.js';
import { apiUrl } from '../live/request.js';
import { useData } from '../live/useData.js';
import { Empty } from '../parts/Empty.js';
import { Icon } from '../parts/Icon.js';

const { origin, host } = new URL(STATELY_URL);

export function StatelyView({ id, isAllowed, reveals }: { id: string; isAllowed: boolean; reveals: boolean }): VNode {
  if (isAllowed) return <StatelyFrame id={id} reveals={reveals} />;
  return (
    <Empty title="Stately’s inspector is switched off">
      <p>It is a page of {host}, and would be sent this run’s data. To allow that:</p>
      <code class="command">stepchart inspect {id} --stately</code>
    </Empty>
  );
}

function StatelyFrame({ id, reveals }: { id: string; reveals: boolean }): VNode {
  const frame = useRef<HTMLIFrameElement>(null);
  // Stately's page greets whenever it has loaded, and then needs all messages again.
  const [greetings, setGreetings] = useState(0);
  useEffect(() => {
    function onMessage(event: MessageEvent): void {
      const isFromFrame = event.source === frame.current?.contentWindow && event.origin === origin;
      if (isFromFrame && event.data?.type === '@statelyai.connected') setGreetings((count) => count + 1);
    }
    addEventListener('message', onMessage);
    // Only now, so that its greeting cannot come before anyone listens.
    frame.current?.setAttribute('src', STATELY_URL);
    return () => removeEventListener('message', onMessage);
  }, []);
  const send = (message: object): void => frame.current?.contentWindow?.postMessage(message, origin);

  return (
    <div class="screen">
      <header class="head">
        <p class="about">
          <Icon name="warning" /> The page below is <strong>Stately’s</strong>, loaded from {host}. It is sent this
          run’s chart, params, results, command output and context,{' '}
          {reveals ? 'secrets included' : 'with secrets masked'}.{' '}
          <output class="faint">
            {greetings === 0 ? 'Waiting for it to answer…' : <Feed key={greetings} id={id} send={send} />}
          </output>
        </p>
        <a class="button" href={linkTo(['runs', id])}>
          Back to the run
        </a>
      </header>
      <iframe
        ref={frame}
        title="Stately Inspector"
        sandbox="allow-scripts allow-same-origin"
        referrerpolicy="no-referrer"
      />
    </div>
  );
}

function Feed({ id, send }: { id: string; send: (message: object) => void }): VNode {
  const [sent, setSent] = useState<{ from: number; upTo: number }>();
  const { data, problem } = useData<StatelyBatch>(apiUrl(['runs', id, 'stately'], { after: sent?.upTo }));
  useEffect(() => {
    if (!data || (sent && data.from !== sent.upTo + 1)) return;
    data.messages.forEach(send);
    setSent({ from: sent?.from ?? data.from, upTo: data.upTo });
  }, [data]);
  return <>{problem ?? (sent && `Sent entries ${sent.from} to ${sent.upTo}.`)}</>;
}
