import type { Usage } from '../../runs/journal/entries.js';
import type { Measure, Setback } from '../../runs/Unattended.js';
import type { InstructionYield } from '../../runs/view/view.js';
import type { Json } from '../../values/json.js';

/** The one key of the reply by which an agent says that a step cannot be done. */
export const GIVE_UP = 'stepchart_error';

/** What one fresh agent is asked to do. */
export interface Assignment {
  readonly instruction: InstructionYield;
  /** The step's `agent`, when that names no agent. */
  readonly role?: string;
  readonly setback?: Setback;
  /** Saves a schema for as long as the attempt lasts, and gives the file's path. */
  saveSchema(schema: Json): string;
}

interface Launch {
  readonly argv: readonly string[];
  readonly stdin: string;
}

/** What an agent's output says. */
export interface Report {
  /** Its last words, in which the reply is to be found. */
  readonly text?: string;
  /** Why it failed, in its own words. */
  readonly failure?: string;
  readonly usage?: Omit<Usage, 'agent'>;
  /** Something that the user should hear of. */
  readonly notice?: string;
}

/** How to start one kind of headless agent, and read what it prints. */
export interface Agent {
  readonly name: string;
  /** What its use can be measured in, besides steps. */
  readonly reports: readonly Measure[];
  /** The way out when it cannot be started, and when it is not logged in. */
  readonly toInstall: string;
  readonly toLogIn: string;
  launch(assignment: Assignment): Launch;
  read(stdout: string, stderr: string): Report;
}
