import type { DiagramState } from '../../../analysis/export/diagram/Diagram.js';
import { diagramOf } from '../../../analysis/export/diagram/diagramOf.js';
import { layoutOf } from '../../../analysis/export/svg/layoutOf.js';
import { svgOf } from '../../../analysis/export/svg/svgOf.js';
import { isChartBundle } from '../../../programs/charts/chartBundle.js';
import { loadBundle } from '../../../programs/loadBundle.js';
import { readBundle } from '../../../runs/applyCommand.js';
import type { Snapshot } from '../../../runs/Run.js';
import type { JsonObject } from '../../../values/json.js';
import type { Excerpt } from '../Excerpt.js';

/** The SVG of the program as the run has it pinned, whatever has become of its file. Throws if that cannot be drawn. */
export async function pinnedPicture(
  { service, masker }: Excerpt,
  { name, bundle: hash }: Snapshot['program'],
): Promise<string> {
  const bundle = loadBundle(await readBundle(service, hash));
  const source = isChartBundle(bundle.code) ? { chart: chartIn(bundle.code) } : undefined;
  const { root, edges } = diagramOf({ name, description: '', paramsSchema: {}, bundle, source });
  // A state's notes hold the arguments of its command.
  const masked = (state: DiagramState): DiagramState => ({
    ...state,
    description: masker.text(state.description),
    notes: state.notes.map((note) => ({ ...note, text: masker.text(note.text) })),
    children: state.children.map(masked),
  });
  const labelled = edges.map((edge) => ({ ...edge, label: masker.text(edge.label) }));
  return svgOf(await layoutOf({ name, root: masked(root), edges: labelled }));
}

/** A chart's bundle ends in `JSON.parse("…"));`. */
function chartIn(code: string): JsonObject {
  const opening = 'JSON.parse(';
  return JSON.parse(JSON.parse(code.slice(code.indexOf(opening) + opening.length, code.lastIndexOf('))'))));
}
