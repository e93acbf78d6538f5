/** One step writes several moments, mostly of one minute, and a date is slow to format. */
const minutes = new Map<number, string>();
const MOST_MINUTES = 1000;

export function isoTime(time: number): string {
  const minute = Math.floor(Math.trunc(time) / 60_000);
  let start = minutes.get(minute);
  if (start === undefined) {
    start = new Date(time).toISOString().slice(0, -'00.000Z'.length);
    if (minutes.size >= MOST_MINUTES) minutes.clear();
    minutes.set(minute, start);
  }
  const digits = `${Math.trunc(time) - minute * 60_000}`.padStart(5, '0');
  return `${start}${digits.slice(0, 2)}.${digits.slice(2)}Z`;
}
