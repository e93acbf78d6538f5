import { diagramOf } from '../../../analysis/export/diagram/diagramOf.js';
import type { Exportable } from '../../../analysis/export/Exportable.js';
import { isMachine } from '../../../steps/chart.js';
import type { Masker } from '../../../telemetry/masking/Masker.js';
import { maskDiagram } from '../../../telemetry/masking/maskDiagram.js';
import type { Scope } from '../../api.js';
import type { Layouts } from '../Layouts.js';
import { type Actor, childrenOf } from './Actor.js';
import { progressOfFanOut } from './fanOutItems.js';

/** What is drawn of an actor, and which of its children open up. */
export function scopeOf(actor: Actor, layouts: Layouts, masker: Masker): Pick<Scope, 'layout' | 'children'> {
  const drawn = actor.kind === 'machine' ? exportableOf(actor) : undefined;
  return {
    layout: drawn && layouts.keyOf(maskDiagram(diagramOf(drawn), masker)),
    children: childrenOf(actor).map(({ key, state, kind, node }) => ({
      key,
      state,
      kind,
      progress: kind === 'fanOut' ? progressOfFanOut(node) : undefined,
    })),
  };
}

function exportableOf({ program, logic, key }: Actor): Exportable | undefined {
  if (program || !isMachine(logic)) return program;
  return { name: logic.config.id ?? key, description: '', paramsSchema: {}, bundle: { machine: logic } };
}
