import type { Caller } from '../Run.js';

/** Who did something, and through what: `cli ada`, `mcp claude-code`. */
export function describeCaller({ channel, client, user, headless }: Caller): string {
  if (channel === 'effect' || channel === 'timer') return 'stepchart';
  return [channel, user ?? client, headless && '(headless)'].filter(Boolean).join(' ');
}
