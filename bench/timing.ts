/** Does something once, or several times, and gives how many milliseconds each took. */
export type Timer = () => Promise<number | number[]> | number;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const at = (index: number): number => sorted[index] ?? Number.NaN;
  return (at((values.length - 1) >> 1) + at(values.length >> 1)) / 2;
}

export async function timed<T>(action: () => Promise<T> | T): Promise<[ms: number, value: T]> {
  const began = performance.now();
  const value = await action();
  return [performance.now() - began, value];
}

export async function repeat(timer: Timer, count: number): Promise<number[]> {
  const times: (number | number[])[] = [];
  while (times.length < count) times.push(await timer());
  return times.flat();
}

/** The median time of each side. They take turns, so that a busy moment of the machine falls on all alike. */
export async function inTurns<Side extends string>(
  sides: Readonly<Record<Side, Timer>>,
  turns: number,
  perTurn = 1,
): Promise<Record<Side, number>> {
  const entries = Object.entries<Timer>(sides).map(([side, timer]) => ({ side, timer, times: [] as number[] }));
  for (let turn = 0; turn < turns; turn++)
    for (const { timer, times } of entries) times.push(...(await repeat(timer, perTurn)));
  return Object.fromEntries(entries.map(({ side, times }) => [side, median(times)])) as Record<Side, number>;
}
