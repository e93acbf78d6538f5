import { StepchartError } from '../../values/StepchartError.js';
import { messageOf, quote } from '../../values/text.js';
import { diagramOf } from './diagram/diagramOf.js';
import type { Exportable } from './Exportable.js';
import type { ExportFormat } from './ExportFormat.js';
import { mermaidOf } from './mermaidOf.js';
import { skillOf } from './skillOf.js';
import { structureOf } from './structureOf.js';
import { svgOf } from './svg/svgOf.js';
import { xstateSourceOf } from './xstateSourceOf.js';

const writers: Record<ExportFormat, (program: Exportable) => string | Promise<string>> = {
  json: ({ source, bundle }) => JSON.stringify((source ?? structureOf(bundle.machine)).chart, null, 2),
  xstate: xstateSourceOf,
  mermaid: (program) => mermaidOf(diagramOf(program)),
  svg: pictureOf,
  skill: skillOf,
};

/** The text of a file in that format, without the last line end. */
export async function exportAs(format: ExportFormat, program: Exportable): Promise<string> {
  return writers[format](program);
}

async function pictureOf(program: Exportable): Promise<string> {
  // Elk takes longer to load than any other export takes in all.
  const { layoutOf } = await import('./svg/layoutOf.js');
  const layout = await layoutOf(diagramOf(program)).catch((error: unknown) => {
    const cause = `elkjs could not lay out ${quote(program.name)}: ${messageOf(error)}`;
    throw new StepchartError('InvalidArgument', `${cause}. Use --format mermaid, or split it into smaller programs.`);
  });
  return svgOf(layout);
}
