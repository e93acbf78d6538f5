import type { Work } from '../../engine/pendingWork.js';
import { userChecksOf } from '../../project/readSettings.js';
import { breachAt } from '../../sandbox/stepRules.js';
import { getOwn } from '../../values/json.js';
import { quote } from '../../values/text.js';
import { readBundle } from '../pinned/readBundle.js';
import { isTrusted, NeedsMore, refuseAgentsOutside } from '../pinned/trust.js';
import type { Snapshot } from '../Run.js';
import type { Service } from '../Service.js';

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
  const breach = breachAt(node);
  if (breach) throw new NeedsMore(breach);
  const check = String(Object(node.input).check);
  if (
    node.kind === 'command' &&
    getOwn(snapshot.settings.checks, check) &&
    !getOwn(userChecksOf(project, snapshot.settings), check)
  )
    throw new NeedsMore(`The check ${quote(check)} is not in your own settings, ${project.userSettingsFile}.`);
}
