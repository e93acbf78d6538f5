import type { Exportable } from '../../analysis/export/Exportable.js';
import { chartIn } from '../../programs/charts/chartBundle.js';
import { openBundle } from '../../programs/loadBundle.js';
import type { CoreService } from '../CoreService.js';
import type { Snapshot } from '../Run.js';
import { readBundle } from './readBundle.js';
import { isTrusted } from './trust.js';

/** A program as a run has it pinned, whatever has become of its file, for drawing. */
export async function pinnedProgram(
  service: CoreService,
  snapshot: Snapshot,
  hash = snapshot.program.bundle,
  name = snapshot.program.name,
): Promise<Exportable> {
  const pinned = await readBundle(service, hash);
  const bundle = await openBundle(pinned, await isTrusted(snapshot, pinned));
  const chart = chartIn(bundle.code);
  return { name, description: '', paramsSchema: {}, bundle, source: chart && { chart } };
}
