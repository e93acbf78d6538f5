import type { Diagram, DiagramState } from '../../analysis/export/diagram/Diagram.js';
import type { Masker } from './Masker.js';

/** A state's notes hold the arguments of its command, and a label may hold a guard's code. */
export function maskDiagram({ name, root, edges }: Diagram, masker: Masker): Diagram {
  const masked = (state: DiagramState): DiagramState => ({
    ...state,
    description: masker.text(state.description),
    notes: state.notes.map((note) => ({ ...note, text: masker.text(note.text) })),
    children: state.children.map(masked),
  });
  return { name, root: masked(root), edges: edges.map((edge) => ({ ...edge, label: masker.text(edge.label) })) };
}
