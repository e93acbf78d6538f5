import type { Json } from '../values/json.js';
import { isRecord } from '../values/json.js';
import { limits } from '../values/limits.js';
import { asText } from '../values/text.js';
import type { ImportFormat } from './ImportFormat.js';
import { findSteps } from './readers/markdown/findSteps.js';
import type { Page } from './readers/markdown/Page.js';
import { labelOf, sectionKindOf } from './readers/markdown/vocabulary.js';
import type { Source } from './source/Source.js';

/** On a long page, a short numbered list under no telling heading is taken for part of an article. */
const SHORTEST_ARTICLE = 60;
const LEAST_SHARE_OF_STEPS = 0.2;

export function detectDataFormat({ data: { value } }: Source): ImportFormat | undefined {
  const itemsHave = (list: string, ...keys: string[]): boolean =>
    [peek(value, list)].flat().some((item) => keys.some((key) => peek(item, key) !== undefined));
  if (isRecord(value) && isRecord(value.states)) return 'xstate';
  if (peek(peek(value, 'graph'), 'steps') !== undefined || peek(value, 'contract_version') !== undefined)
    return 'workflow-plugin';
  if (peek(value, 'workflow_graph') !== undefined || itemsHave('stages', 'stage_slot', 'agent_ref', 'on_approve'))
    return 'workflowprogram';
  if (peek(value, 'stages') !== undefined && peek(value, 'meta') !== undefined) return 'workflowprogram';
  if (itemsHave('stages', 'prompt', 'agent_type')) return 'workflow-run';
  if (itemsHave('steps', 'skill', 'agent', 'parallel', 'target')) return 'betty';
  return undefined;
}

export function detectPageFormat(page: Page): ImportFormat | undefined {
  const steps = findSteps(page);
  if (steps.length === 0) return undefined;
  const { value } = page.source.data;
  if (/^combo$/i.test(asText(peek(value, 'category'))) || steps.some(({ heading }) => heading?.depth === 0))
    return 'combo';
  const isTold = page.headings.some(({ title }) => labelOf(title) || sectionKindOf(title) === 'steps');
  const share = steps.reduce((sum, { line, end }) => sum + end - line + 1, 0) / page.lines.length;
  // The search for steps stops past their limit, and the reader then names it.
  const isArticle =
    steps.length <= limits.importedItems && page.lines.length >= SHORTEST_ARTICLE && share < LEAST_SHARE_OF_STEPS;
  return isTold || peek(value, 'description') !== undefined || !isArticle ? 'markdown' : undefined;
}

/** Why a file is no workflow, as far as that shows. */
export function whyNoWorkflow({ text, isMarkdown, data: { value } }: Source): string {
  if (text.trim() === '') return 'The file is empty.';
  if (isMarkdown) return 'The page has no step headings, and no numbered list that reads as its steps.';
  if (peek(value, 'steps') !== undefined) return 'None of its `steps` names a skill or an agent.';
  if (peek(value, 'stages') !== undefined) return 'None of its `stages` has a prompt or a stage_slot.';
  return 'It has no `steps`, `stages`, `graph` or `states`.';
}

function peek(value: Json | undefined, key: string): Json | undefined {
  return isRecord(value) ? Object.entries(value).find(([name]) => name.toLowerCase() === key)?.[1] : undefined;
}
