import { type Query, withQuery } from '../address.js';

const token = new URLSearchParams(location.search).get('token') ?? '';

/** The server answered, and said no. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function apiUrl(path: readonly string[], query?: Query): string {
  return withQuery(['api', ...path], { ...query, token });
}

/** Reads, or with a body, acts. Throws an error whose message is fit to show. */
export async function request<T>(url: string, body?: unknown): Promise<T> {
  const sending = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) };
  const response = await fetch(url, body === undefined ? undefined : sending).catch(() => {
    throw new Error('The inspector cannot be reached. See whether stepchart inspect still runs.');
  });
  const isJson = response.headers.get('Content-Type')?.includes('json');
  if (response.ok) return response.json();
  throw new Refusal(response.status, isJson ? (await response.json()).message : await response.text());
}
