import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isPlaceholder } from './isPlaceholder.js';

const text = { type: ['string', 'number', 'null'] } as const;
const list = { type: ['array', 'string', 'null'], items: { type: ['string', 'number'] } } as const;

export const documentSchema = {
  type: 'object',
  properties: {
    body: { type: 'string' },
    id: text,
    title: text,
    status: text,
    subagent_policy: text,
    max_parallel_agents: text,
    dispatch: { type: ['object', 'null'], properties: { max_parallel: text } },
    hooks: { type: ['object', 'null'], properties: { before_cycle: text, after_cycle: text } },
    work_item_id: text,
    depends_on: list,
    outputs: list,
    verification_evidence: list,
    truth_required_commands: list,
    stakes: { enum: ['low', 'normal', 'high', 'critical', '', null] },
    reward_target: text,
    max_iterations: text,
    estimate_hours: text,
    context_required: { type: ['boolean', 'null'] },
    context_ref: text,
  },
  required: ['body'],
} as const;

/** The subfolders with a plan.md, in order. The tables in the plans are generated, and may be out of date. */
export function plannedIn(folder: string): string[] {
  const names = existsSync(folder) ? readdirSync(folder).sort() : [];
  return names.map((name) => join(folder, name)).filter((path) => existsSync(join(path, 'plan.md')));
}

/** What stands under a top-level heading. Empty if it is still the template's blank. */
export function sectionOf(body: string, heading: string): string {
  const lines: string[] = [];
  let [isWithin, isCode] = [false, false];
  for (const line of body.split('\n')) {
    if (line.startsWith('```')) isCode = !isCode;
    if (!isCode && line.startsWith('# ')) isWithin = line.slice(2).trim().toLowerCase() === heading;
    else if (isWithin) lines.push(line);
  }
  const section = lines.join('\n').trim();
  return isPlaceholder(section) ? '' : section;
}

/** The items of a Markdown list, or else the text as one item. */
export function bulletsOf(section: string): string[] {
  const items = section.split(/^(?:[-*+]|\d+[.)]) +(?:\[.\] +)?/m);
  return items.map((item) => item.trim().replace(/\s+/g, ' ')).filter(Boolean);
}

/** A list may be one string with commas. */
export function listOf(value: string | readonly (string | number)[] | null | undefined): string[] {
  const items = typeof value === 'string' ? value.split(',') : (value ?? []);
  return items.map((item) => String(item).trim()).filter(Boolean);
}

/** A whole value of `$NAME` reads the environment. Zero stands for "not set". */
export function numberOf(value: string | number | null | undefined): number | undefined {
  const number = Number(/^\$\w+$/.test(`${value}`) ? process.env[`${value}`.slice(1)] : value);
  return number > 0 && Number.isFinite(number) ? number : undefined;
}
