import { createHash, timingSafeEqual } from 'node:crypto';

/** It takes as long wherever the two differ, and whatever their lengths. */
export function isSameSecret(one: string, other: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(one), digest(other));
}
