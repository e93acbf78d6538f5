import { createContext } from 'preact';
import { useContext, useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { request, ServerError } from './request.js';

/** Differs whenever what was read may be out of date. */
export const Revision = createContext('');

export interface Loaded<T> {
  /** The last answer, which stays while the next is on its way. */
  readonly data?: T;
  /** The address that gave it. */
  readonly url?: string;
  readonly problem?: string;
}

interface Options {
  /** What never changes at its address is read once. */
  readonly isFixed?: boolean;
  /** For what is costly: before asking the same again, wait this many times as long as the answer took. */
  readonly rest?: number;
}

/** Reads from the server, and again after each change. One request is under way at a time, and the newest address wins. */
export function useData<T>(url: string | undefined, { isFixed = false, rest = 0 }: Options = {}): Loaded<T> {
  const revision = useContext(Revision);
  const [loaded, setLoaded] = useState<Loaded<T>>({});
  const wanted = useRef({ url, isDue: false, isBusy: false, wake: (): void => {} }).current;

  async function readWhileDue(): Promise<void> {
    wanted.isBusy = true;
    while (wanted.isDue && wanted.url !== undefined) {
      const [asked, began] = [wanted.url, performance.now()];
      wanted.isDue = false;
      try {
        setLoaded({ data: await request<T>(asked), url: asked });
      } catch (error) {
        // A lost connection has a banner of its own, under which the last picture stays.
        if (error instanceof ServerError && error.status !== 401) setLoaded({ problem: error.message, url: asked });
      }
      if (rest === 0 || asked !== wanted.url) continue;
      await new Promise<void>((resolve) => {
        wanted.wake = resolve;
        setTimeout(resolve, rest * (performance.now() - began));
      });
    }
    wanted.isBusy = false;
  }

  useLayoutEffect(() => {
    if (url !== wanted.url) wanted.wake();
    else if (isFixed && loaded.url === url) return;
    Object.assign(wanted, { url, isDue: true });
    if (!wanted.isBusy) void readWhileDue();
  }, [url, revision]);
  useEffect(() => () => void Object.assign(wanted, { url: undefined }), []);
  return loaded;
}
