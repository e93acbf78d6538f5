/** The folder that paths are relative to: the run's workspace, or the user's home folder. */
export type Scope = 'project' | 'user';

export interface ApplyRequest {
  /** `project` by default. */
  readonly scope?: Scope;
  /** The text of each file, by its path with `/`. Null deletes the file. */
  readonly files: Readonly<Record<string, string | null>>;
  /** Where the files may lie. By default, the folders of programs, types, skills, slash commands and subagents. */
  readonly folders?: readonly string[];
}

export type Decision = 'create' | 'update' | 'delete' | 'conflict-unmanaged-existing' | 'conflict-managed-drift';

export interface PlannedFile {
  readonly path: string;
  readonly decision: Decision;
  readonly text: string | null;
  /** The SHA-256 of what was there when the plan was made. */
  readonly found: string | null;
}

/** Plain data that holds every byte to be written, so what a person approves is what is applied. */
export interface ApplyPlan {
  readonly id: string;
  readonly scope: Scope;
  readonly folders: readonly string[];
  readonly files: readonly PlannedFile[];
  /** The decisions and the diff. */
  readonly preview: string;
  /** Of a rollback: the apply that it takes back. */
  readonly undoes?: string;
}

export interface AppliedFile {
  readonly path: string;
  readonly decision: Decision;
  /** After a conflict: where the new text lies instead. */
  readonly aside?: string;
}

export interface Applied {
  readonly id: string;
  readonly files: readonly AppliedFile[];
}

export function isConflict(decision: Decision): boolean {
  return decision.startsWith('conflict');
}
