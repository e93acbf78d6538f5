import type { Requirement } from '../steps/requirements.js';

export type Mark = 'entered' | 'succeeded';

/** Moves a mark to the end. Each stands once, so a trail is never longer than twice its machine's states. */
export function withMark(trail: readonly string[], mark: Mark, state: string): readonly string[] {
  const entry = `${mark} ${state}`;
  return [...trail.filter((other) => other !== entry), entry];
}

export function isMet(trail: readonly string[], { step, since }: Requirement): boolean {
  return trail.indexOf(`succeeded ${step}`) > (since === undefined ? -1 : trail.indexOf(`entered ${since}`));
}

export function succeededStates(trail: readonly string[]): string[] {
  return trail.flatMap((entry) => /^succeeded (.*)/s.exec(entry)?.[1] ?? []);
}

export function enteredStates(trail: readonly string[]): string[] {
  return trail.flatMap((entry) => /^entered (.*)/s.exec(entry)?.[1] ?? []);
}

/** Follows states to their new names. */
export function renameTrail(trail: readonly string[], rename: (state: string) => string): string[] {
  return trail.map((entry) => entry.replace(/ (.*)/s, (_, state: string) => ` ${rename(state)}`));
}
