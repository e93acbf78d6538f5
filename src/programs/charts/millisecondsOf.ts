const UNITS = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 } as const;
const DURATION = /^(\d+(?:\.\d+)?) ?(ms|s|sec|seconds?|m|min|minutes?|h|hours?|d|days?)?$/;

/** Reads a delay such as `30s` or `2 hours`. A bare number is in milliseconds. */
export function millisecondsOf(delay: string): number | undefined {
  const [, count, unit = 'ms'] = DURATION.exec(delay) ?? [];
  const factor = UNITS[(unit === 'ms' ? unit : unit[0]) as keyof typeof UNITS];
  return count === undefined ? undefined : Math.round(Number(count) * factor);
}
