import type { Machines } from '../../engine/Command.js';
import type { LoadedBundle } from '../../programs/loadBundle.js';

/** The programs of one run, loaded. The machine of one that is sandboxed has its shape, and none of its code. */
export interface RunCode extends Machines {
  readonly hasSandboxed: boolean;
  /** Without a hash, the run's own program. */
  bundle(hash?: string): LoadedBundle;
}
