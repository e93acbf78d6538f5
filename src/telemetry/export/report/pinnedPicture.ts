import { diagramOf } from '../../../analysis/export/diagram/diagramOf.js';
import { svgOf } from '../../../analysis/export/svg/svgOf.js';
import { pinnedProgram } from '../../../runs/pinned/pinnedProgram.js';
import type { Snapshot } from '../../../runs/Run.js';
import { maskDiagram } from '../../masking/maskDiagram.js';
import type { Excerpt } from '../Excerpt.js';

/** The SVG of the program as the run has it pinned. Throws if that cannot be drawn. */
export async function pinnedPicture({ service, masker }: Excerpt, snapshot: Snapshot): Promise<string> {
  const { layoutOf } = await import('../../../analysis/export/svg/layoutOf.js');
  return svgOf(await layoutOf(maskDiagram(diagramOf(await pinnedProgram(service, snapshot)), masker)));
}
