import { type Query, withQuery } from '../address.js';
import { credentials, isRemote, tokenInAddress } from './token.js';

/** An answer with an error status, as opposed to no answer at all. */
export class ServerError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function apiUrl(path: readonly string[], query?: Query): string {
  return withQuery(['api', ...path], { ...query, token: tokenInAddress });
}

/** Reads, or with a body, acts. Throws an error whose message is fit to show. */
export async function request<T>(url: string, body?: unknown): Promise<T> {
  return (await responseTo(url, body)).json();
}

export async function responseTo(url: string, body?: unknown): Promise<Response> {
  const headers = credentials();
  const sending = {
    method: 'POST',
    headers: { ...headers, 'Content-Type': 'application/json' },
    body: JSON.stringify(body),
  };
  const response = await fetch(url, body === undefined ? { headers } : sending).catch(() => {
    throw new Error(
      `The inspector cannot be reached. See whether ${isRemote ? 'the server' : 'stepchart inspect'} still runs.`,
    );
  });
  if (response.ok) return response;
  if (!response.headers.get('Content-Type')?.includes('json'))
    throw new ServerError(response.status, await response.text());
  // The guards of `serve --http` answer in the form of JSON-RPC, with the message inside `error`.
  const { message, error } = await response.json();
  throw new ServerError(response.status, message ?? error.message);
}
