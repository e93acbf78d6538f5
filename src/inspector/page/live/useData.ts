import { createContext } from 'preact';
import { useContext, useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Refusal, request } from './request.js';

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
  /** For what is costly: how many times as long as an answer took to wait, before asking the same again. */
  readonly rest?: number;
}

/** Reads from the server, and again after each change. One request is under way at a time, and the newest wish wins. */
export function useData<T>(url: string | undefined, { isFixed = false, rest = 0 }: Options = {}): Loaded<T> {
  const revision = useContext(Revision);
  const [loaded, setLoaded] = useState<Loaded<T>>({});
  const wish = useRef({ url, isDue: false, isBusy: false, wake: (): void => {} }).current;

  async function work(): Promise<void> {
    wish.isBusy = true;
    while (wish.isDue && wish.url !== undefined) {
      const [asked, began] = [wish.url, performance.now()];
      wish.isDue = false;
      try {
        setLoaded({ data: await request<T>(asked), url: asked });
      } catch (error) {
        // A lost connection has a banner of its own, under which the last picture stays.
        if (error instanceof Refusal && error.status !== 401) setLoaded({ problem: error.message, url: asked });
      }
      if (rest === 0 || asked !== wish.url) continue;
      await new Promise<void>((resolve) => {
        wish.wake = resolve;
        setTimeout(resolve, rest * (performance.now() - began));
      });
    }
    wish.isBusy = false;
  }

  useLayoutEffect(() => {
    if (url !== wish.url) wish.wake();
    else if (isFixed && loaded.url === url) return;
    Object.assign(wish, { url, isDue: true });
    if (!wish.isBusy) void work();
  }, [url, revision]);
  useEffect(() => () => void Object.assign(wish, { url: undefined }), []);
  return loaded;
}
