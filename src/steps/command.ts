import { inertStep, type Step } from './inertStep.js';

export interface CommandOptions {
  /** Past this, the command and all that it started are ended. There is no limit by default. */
  readonly timeoutSeconds?: number;
  /** Run it again if a crash cut it off. A named check always is. */
  readonly rerun?: boolean;
  /** Let a run start although the check is not in the settings. The step then fails as `notConfigured`. */
  readonly optional?: boolean;
}

export type CommandInput = (
  | { readonly argv: readonly string[]; readonly check?: undefined }
  | { readonly check: string; readonly argv?: undefined }
) & {
  /** Relative to the run's workspace. */
  readonly cwd?: string;
  /** Added to the environment. */
  readonly env?: Readonly<Record<string, string>>;
  readonly stdin?: string;
};

export interface CommandOutput {
  readonly exitCode: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** A step that Stepchart itself runs, without a shell. Exit code 0 goes to `onDone`, all else to `onError`. */
export function command(options: CommandOptions = {}): Step<CommandOutput, CommandInput> {
  return inertStep({ kind: 'command', options });
}
