import type { Work } from '../engine/pendingWork.js';
import type { Bundle } from '../programs/Bundle.js';
import type { Catalog } from '../programs/Catalog.js';
import { isMarked } from '../programs/sandboxMark.js';
import { bundledFolder, isBundled } from '../project/installation.js';
import { userChecksOf } from '../project/readSettings.js';
import { brokenUserSettings, isSandboxOn } from '../project/sandboxSwitch.js';
import { getOwn } from '../values/json.js';
import { StepchartError } from '../values/StepchartError.js';
import { quote } from '../values/text.js';
import type { Snapshot } from './Run.js';
import { readBundle } from './readBundle.js';
import type { Service } from './Service.js';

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
  bundled ??= new (await import('../programs/Catalog.js')).Catalog([bundledFolder]);
  return (await bundled.readAll()).some(({ program }) => program?.bundle.hash === bundle.hash);
}

/** A run that began outside the sandbox did no wrong in needing more, so it is left as it is, and not failed. */
export class NeedsMore extends StepchartError {
  constructor(reason: string) {
    const broken = brokenUserSettings();
    super(
      'InvalidArgument',
      `This run began without the sandbox, which is on here, and it needs more than that gives. ${reason} ` +
        (broken
          ? `The sandbox is on for as long as your settings cannot be read. Mend ${broken}.`
          : 'Serve it without the sandbox, or bring it in with stepchart migrate.'),
    );
  }
}

export function refuseAgentsOutside(snapshot: Snapshot): void {
  if (beganOutside(snapshot)) throw new NeedsMore("Its agents may come from the project's settings.");
}

/** Throws if a run that began outside the sandbox has work which would get round it. */
export async function refuseWorkOutside(
  service: Service,
  snapshot: Snapshot,
  { node, bundle: hash }: Work,
): Promise<void> {
  if (node.kind === 'instruction') refuseAgentsOutside(snapshot);
  const bundle = await readBundle(service, hash ?? snapshot.program.bundle);
  const { project } = service;
  if (await isTrusted(snapshot, bundle)) return;
  const breach = (await import('../sandbox/stepRules.js')).breachAt(node);
  if (breach) throw new NeedsMore(breach);
  const check = String(Object(node.input).check);
  if (
    node.kind === 'command' &&
    getOwn(snapshot.settings.checks, check) &&
    !getOwn(userChecksOf(project, snapshot.settings), check)
  )
    throw new NeedsMore(`The check ${quote(check)} is not in your own settings, ${project.userSettingsFile}.`);
}
