import type { RecalledLessons } from 'stepchart/kit';

/** What a stage reported. */
export interface Note {
  readonly stage: string;
  readonly text: string;
  /** Stays in full ahead of later notes, as a plan must while it is carried out. */
  readonly isPinned?: boolean;
}

/** All that an instruction needs in order to stand alone. */
export interface Dossier {
  readonly goal: string;
  readonly recalled: RecalledLessons;
  /** Oldest first. */
  readonly notes: readonly Note[];
  /** The ids of the lessons that this run has staged. */
  readonly proposed: readonly string[];
}

export function newDossier(goal: string): Dossier {
  return { goal, recalled: { text: '', used: [], problems: [] }, notes: [], proposed: [] };
}

/** The `lessons` of a run's summary. */
export function lessonsOf({ recalled: { used, problems }, proposed }: Dossier) {
  return {
    used,
    proposed,
    ...(problems.length > 0 && { problems }),
    ...(proposed.length > 0 && {
      next: 'Proposals do nothing until a person promotes them: see `stepchart lessons`, or start the learn program.',
    }),
  };
}
