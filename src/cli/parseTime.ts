import { InvalidArgumentError } from 'commander';
import { parseAge } from './parseOptions.js';

const DAY_MS = 86_400_000;
const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/;

export function parseSince(text: string): number {
  return parseTime(text, 0);
}

export function parseUntil(text: string): number {
  return parseTime(text, DAY_MS);
}

/** A time without a zone is UTC, as are all that Stepchart prints. */
function parseTime(text: string, intoDay: number): number {
  if (/^[\d.]+[smhdw]$/.test(text)) return Date.now() - parseAge(text);
  const [, day, clock, zone = 'Z'] = ISO_TIME.exec(text) ?? [];
  const time = Date.parse(`${day}T${clock ?? '00:00'}${zone}`);
  // Date.parse takes 30 February for a day in March.
  if (!day || Number.isNaN(time) || !new Date(day).toISOString().startsWith(day)) {
    throw new InvalidArgumentError(
      'It must be a date such as 2030-01-31, a time such as 2030-01-31T14:00Z, or an age such as 7d.',
    );
  }
  return clock ? time : time + intoDay;
}
