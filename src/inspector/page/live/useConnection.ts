import { useEffect, useState } from 'preact/hooks';
import { HEARTBEAT_MS, type Pulse } from '../../api.js';
import { apiUrl, request, ServerError } from './request.js';
import { isRemote } from './token.js';

export interface Connection {
  readonly pulse: Pulse;
  /** `replaced` when another inspector, with another token, answers at this address, or the token was removed. */
  readonly state: 'live' | 'lost' | 'replaced';
}

const RETRY_MS = 1000;
const REMOTE_POLL_MS = 1000;
const HIDDEN_POLL_MS = 3000;

/** Follows the server's changes, and those of the programs' files if `ofFiles`. */
export function useConnection(ofFiles: boolean): Connection {
  const [connection, setConnection] = useState<Connection>({ pulse: { runs: '' }, state: 'live' });
  useEffect(() => {
    const query = { files: ofFiles ? 'yes' : undefined };
    let stream: EventSource | undefined;
    let timer: number | undefined;
    let isOver = false;

    const later = (action: () => void, ms: number): void => {
      clearTimeout(timer);
      if (!isOver) timer = window.setTimeout(action, ms);
    };
    const hear = (pulse: Pulse): void =>
      setConnection((old) => {
        const isNew = old.state !== 'live' || old.pulse.runs !== pulse.runs || old.pulse.files !== pulse.files;
        return isNew ? { pulse, state: 'live' } : old;
      });
    function lose(error?: unknown): void {
      stream?.close();
      const isReplaced = error instanceof ServerError && error.status === 401;
      setConnection(({ pulse }) => ({ pulse, state: isReplaced ? 'replaced' : 'lost' }));
      if (!(isRemote && isReplaced)) later(poll, RETRY_MS);
    }
    function poll(): void {
      request<Pulse>(apiUrl(['pulse'], query)).then((pulse) => {
        hear(pulse);
        connect();
      }, lose);
    }
    function connect(): void {
      stream?.close();
      if (isOver) return;
      // A browser keeps six connections to a host, so tabs in the background must not hold one.
      if (document.hidden || isRemote) {
        later(poll, document.hidden ? HIDDEN_POLL_MS : REMOTE_POLL_MS);
        return;
      }
      stream = new EventSource(apiUrl(['changes'], query));
      stream.onerror = () => lose();
      stream.onmessage = ({ data }) => {
        hear(JSON.parse(data));
        later(lose, 3 * HEARTBEAT_MS);
      };
      later(lose, 3 * HEARTBEAT_MS);
    }

    connect();
    document.addEventListener('visibilitychange', connect);
    return () => {
      isOver = true;
      clearTimeout(timer);
      stream?.close();
      document.removeEventListener('visibilitychange', connect);
    };
  }, [ofFiles]);
  return connection;
}
