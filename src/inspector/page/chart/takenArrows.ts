import { edgeKindOf } from '../../../analysis/export/diagram/edgeKindOf.js';
import type { Arrow, Layout } from '../../../analysis/export/svg/Layout.js';
import type { TransitionTally } from '../../api.js';

export interface Taken {
  readonly count: number;
  readonly isLast: boolean;
}

/** The arrows that a run took. The journal names no guard, so arrows that differ only in theirs count together. */
export function takenArrows({ arrows }: Layout, tallies: readonly TransitionTally[]): Map<Arrow, Taken> {
  const taken = new Map<Arrow, Taken>();
  for (const { event, from, to, count, isLast } of tallies) {
    const kind = edgeKindOf(event);
    const between = arrows.filter(({ edge }) => edge?.source === from && to.includes(edge.target));
    const ofKind = narrowed(between, ({ edge }) => edge?.kind === kind);
    for (const arrow of narrowed(ofKind, ({ edge }) => `${edge?.label} `.startsWith(`${event} `))) {
      const before = taken.get(arrow);
      taken.set(arrow, { count: count + (before?.count ?? 0), isLast: isLast || Boolean(before?.isLast) });
    }
  }
  return taken;
}

function narrowed(arrows: readonly Arrow[], fits: (arrow: Arrow) => boolean): readonly Arrow[] {
  return arrows.some(fits) ? arrows.filter(fits) : arrows;
}
