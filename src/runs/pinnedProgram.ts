import type { Exportable } from '../analysis/export/Exportable.js';
import { chartIn } from '../programs/charts/chartBundle.js';
import { loadBundle } from '../programs/loadBundle.js';
import { readBundle } from './applyCommand.js';
import type { Keeper } from './Keeper.js';

/** A program as a run has it pinned, whatever has become of its file, for drawing. */
export async function pinnedProgram(keeper: Keeper, hash: string, name: string): Promise<Exportable> {
  const bundle = loadBundle(await readBundle(keeper, hash));
  const chart = chartIn(bundle.code);
  return { name, description: '', paramsSchema: {}, bundle, source: chart && { chart } };
}
