import { useEffect, useRef, useState } from 'preact/hooks';

const HOLD_MS = 1000;

/** True for a moment after one of `keys` has gone, when another may have taken its place under the pointer. */
export function useClickHold(keys: readonly unknown[]): boolean {
  const before = useRef(keys);
  const shifts = useRef(0);
  const [settled, setSettled] = useState(0);
  if (before.current.some((key) => !keys.includes(key))) shifts.current++;
  before.current = keys;
  useEffect(() => {
    const timer = setTimeout(setSettled, HOLD_MS, shifts.current);
    return () => clearTimeout(timer);
  }, [shifts.current]);
  return settled !== shifts.current;
}
