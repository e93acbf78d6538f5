import type { Bundle } from '../../programs/Bundle.js';
import { Catalog } from '../../programs/Catalog.js';
import { isMarked } from '../../programs/sandboxMark.js';
import { bundledFolder, isBundled } from '../../project/installation.js';
import { adviceOnSettings, isSandboxOn } from '../../project/sandboxSwitch.js';
import { StepchartError } from '../../values/StepchartError.js';
import type { Snapshot } from '../Run.js';

let bundled: Catalog | undefined;

/** Whether this process has the sandbox on, and the run began without it. Its bundles then do not say what they are. */
export function beganOutside({ settings }: Snapshot): boolean {
  return !settings.sandbox && isSandboxOn();
}

/** Whether this process may run one of a run's bundles outside the sandbox. */
export async function isTrusted(snapshot: Snapshot, bundle: Bundle): Promise<boolean> {
  if (isMarked(bundle)) return false;
  if (!beganOutside(snapshot)) return true;
  if (!isBundled(snapshot.program.file)) return false;
  if (bundle.hash === snapshot.program.bundle) return true;
  bundled ??= new Catalog([bundledFolder]);
  return (await bundled.readAll()).some(({ program }) => program?.bundle.hash === bundle.hash);
}

/** A run that began outside the sandbox did no wrong in needing more, so it is left as it is, and not failed. */
export class NeedsMore extends StepchartError {
  constructor(reason: string) {
    super(
      'InvalidArgument',
      `This run began without the sandbox, which is on here, and it needs more than that gives. ${reason} ` +
        (adviceOnSettings() ?? 'Serve it without the sandbox, or bring it in with stepchart migrate.'),
    );
  }
}

export function refuseAgentsOutside(snapshot: Snapshot): void {
  if (beganOutside(snapshot)) throw new NeedsMore("Its agents may come from the project's settings.");
}
