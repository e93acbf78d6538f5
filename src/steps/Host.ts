/** The merged `config.json` files. Keys that Stepchart does not know are kept, for programs to read. */
export interface Settings {
  readonly project?: string;
  readonly checks: Readonly<Record<string, readonly string[]>>;
  readonly agents: Readonly<Record<string, readonly string[]>>;
  readonly defaultAgent?: string;
  readonly agentArgs?: Readonly<Record<string, readonly string[]>>;
  readonly headlessApprovals: boolean;
  readonly secretPatterns?: readonly string[];
  /** Set for a run that began in the sandbox. It has the user's own checks, the only ones that a program in there may name. */
  readonly sandbox?: { readonly checks: Settings['checks'] };
  readonly [key: string]: unknown;
}

export interface ProgramListing {
  readonly programs: readonly {
    readonly name: string;
    readonly description: string;
    /** The schema of each param, by name. */
    readonly params_schema: Readonly<Record<string, unknown>>;
    readonly required_params: readonly string[];
  }[];
  /** Files that could not be loaded. */
  readonly problems: readonly FileProblem[];
}

export interface FileProblem {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  /** The dotted path of the state that has the mistake, where that is known. */
  readonly state?: string;
  readonly message: string;
}

export interface ProgramFinding {
  readonly severity: 'error' | 'warning';
  readonly code: string;
  readonly message: string;
  readonly state?: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

interface CheckOptions {
  /** As `check --explore`. */
  readonly explore?: boolean;
  /** A programs folder to search first. The artifact types are then those in `types` beside it. */
  readonly folder?: string;
}

interface ProgramDetails {
  readonly name: string;
  readonly description: string;
  /** As `export --format json`. */
  readonly chart: unknown;
  /** As `export --format mermaid`. */
  readonly diagram: string;
  /** The files of a copy that stands alone, as `new --from` writes them, by their paths in a programs folder. */
  readonly sources: Readonly<Record<string, string>>;
}

/** What an effect is told about its run. */
export interface Host {
  readonly runId: string;
  /** The folder that the run works in, which is also the effect's current folder. */
  readonly workspace: string;
  /** A folder of the run's own, which lasts until the run is deleted. */
  readonly scratch: string;
  /** The settings as they were pinned. */
  readonly settings: Settings;
  /** Aborts when the state is left, the run is closed or cancelled, or the server stops. */
  readonly signal: AbortSignal;
  listPrograms(): Promise<ProgramListing>;
  /** What `stepchart check` finds in a program, given by name or path. */
  checkProgram(program: string, options?: CheckOptions): Promise<{ readonly problems: readonly ProgramFinding[] }>;
  /** A program, given by name or path. Throws if it does not load. */
  readProgram(program: string): Promise<ProgramDetails>;
  /** The runs of all projects that have not ended, the newest first. */
  listOpenRuns(): Promise<readonly { readonly id: string; readonly program: string; readonly workspace: string }[]>;
}
