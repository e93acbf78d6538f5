import { isIPv6 } from 'node:net';

const LOOPBACK = /^(localhost|127(\.\d{1,3}){3}|\[::1\])$/;

/** Reads a host, with a port or without, as a browser would write it. Anything more gives undefined. */
export function parseHost(text: string, scheme = 'http'): URL | undefined {
  const host = isIPv6(text) ? `[${text}]` : text;
  const isHost = /^([\p{L}\p{N}_.-]+|\[[\da-f:.]+\])(:\d{1,5})?$/iu.test(host) && URL.canParse(`${scheme}://${host}`);
  return isHost ? new URL(`${scheme}://${host}`) : undefined;
}

export function isLoopback({ hostname }: URL): boolean {
  return LOOPBACK.test(hostname);
}

/** A name that an attacker has pointed at this machine is neither loopback nor one of `allowed`. Ports may be forwarded. */
export function isOwnHost(host: URL, allowed: readonly string[]): boolean {
  return isLoopback(host) || allowed.includes(host.hostname);
}

/** On loopback, another port is another application. */
export function isOwnOrigin(text: string, host: URL, allowed: readonly string[]): boolean {
  const [, scheme, rest = ''] = /^(https?):\/\/(.*)$/.exec(text) ?? [];
  const origin = parseHost(rest, scheme);
  if (!origin) return false;
  return isLoopback(origin) ? isLoopback(host) && origin.port === host.port : allowed.includes(origin.hostname);
}
