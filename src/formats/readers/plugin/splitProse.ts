import type { Template } from '../../procedure/Procedure.js';
import { literal } from '../../procedure/template.js';
import type { Source } from '../../source/Source.js';
import type { StepIds } from '../../source/StepIds.js';
import { Page } from '../markdown/Page.js';

/** A section that is headed with a step's id goes to that step. The rest of the page applies to all. */
export function splitProse(
  source: Source | undefined,
  ids: StepIds,
): { shared?: Template; steps: Map<string, Template> } {
  const steps = new Map<string, Template>();
  if (!source) return { steps };
  const page = new Page(source);
  for (const heading of page.headings) {
    const state = ids.find(heading.title.slice(0, 300).replace(/^step\b[\s\d]*[:.—–-]?\s*|\s*\(.*\)$|`/gi, ''));
    if (!state || steps.has(state) || heading === page.title || page.isTaken(heading.line)) continue;
    steps.set(state, literal(page.takeSection(heading)));
  }
  if (page.title) page.take(page.title.line, page.title.end);
  return { shared: literal(page.rest()), steps };
}
