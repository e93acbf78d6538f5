import { useEffect, useState } from 'preact/hooks';

/** A view's address is the part after the #, so that the token before it stays in every link. */
export interface Address {
  readonly path: readonly string[];
  readonly query: URLSearchParams;
}

export type Query = Readonly<Record<string, string | number | readonly string[] | null | undefined>>;

export function withQuery(path: readonly string[], query: Query = {}): string {
  const pairs = Object.entries(query).flatMap(([name, value]) =>
    [value ?? []].flat().flatMap((one) => (one === '' ? [] : [[name, String(one)]])),
  );
  return `/${path.map(encodeURIComponent).join('/')}${pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : ''}`;
}

export function linkTo(path: readonly string[], query?: Query): string {
  return `#${withQuery(path, query)}`;
}

/** The present view, with some of its query changed. */
export function linkWith(changes: Query): string {
  const { path, query } = currentAddress();
  return linkTo(path, {
    ...Object.fromEntries([...query.keys()].map((name) => [name, query.getAll(name)])),
    ...changes,
  });
}

/** Leaves no entry in the browser's history, so that Back undoes more than one small move. */
export function replaceQuery(changes: Query): void {
  location.replace(linkWith(changes));
}

export function currentAddress(): Address {
  const [, path = '', query = ''] = /^#?([^?]*)\??(.*)$/s.exec(location.hash) ?? [];
  return { path: path.split('/').filter(Boolean).map(decode), query: new URLSearchParams(query) };
}

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

export function useAddress(): Address {
  const [address, setAddress] = useState(currentAddress);
  useEffect(() => {
    const update = (): void => setAddress(currentAddress());
    addEventListener('hashchange', update);
    update();
    return () => removeEventListener('hashchange', update);
  }, []);
  return address;
}
