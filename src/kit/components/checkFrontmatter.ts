import { basename, dirname } from 'node:path';
import { parseYamlFile } from '../../project/parseYamlFile.js';
import { BadFile, readText } from '../../project/readText.js';
import type { ProgramFinding } from '../../steps/Host.js';
import { getOwn, isRecord } from '../../values/json.js';
import { asText, nearestNames, quote } from '../../values/text.js';
import { agentFields, skillFields } from './frontmatterFields.js';

export type MarkdownKind = 'skill' | 'command' | 'agent';

const LONGEST_DESCRIPTION = 1024;
/** Stricter than the reader of lessons: Claude Code finds no frontmatter after a blank line. */
const FRONTMATTER = /^(---[ \t]*\n(?:[\s\S]*?\n)??)---[ \t]*(?:\n|$)/;

const required = { skill: ['description'], command: [], agent: ['name', 'description'] } as const;

export function checkFrontmatter(file: string, kind: MarkdownKind): ProgramFinding[] {
  if (!Object.hasOwn(required, kind)) throw new TypeError('checkFrontmatter() takes "skill", "command" or "agent".');
  try {
    return findingsIn(file, kind);
  } catch (error) {
    if (!(error instanceof BadFile)) throw error;
    return [{ severity: 'error', code: 'InvalidFrontmatter', ...error.problem }];
  }
}

function findingsIn(file: string, kind: MarkdownKind): ProgramFinding[] {
  const text = readText(file);
  const [whole = '', yaml = ''] = FRONTMATTER.exec(text) ?? [];
  if (!whole && (kind !== 'command' || /^\s*---/.test(text))) {
    throw new BadFile({ file, line: 1, message: 'The first line must be ---, then the fields, then --- again.' });
  }
  const { value, placeOf, problemAt } = parseYamlFile(yaml, file);
  const fields = value ?? {};
  if (!isRecord(fields)) throw problemAt([], 'The frontmatter must be lines of `key: value`.');

  const findings: ProgramFinding[] = [];
  const report = (severity: ProgramFinding['severity'], code: string, key: string, message: string): void => {
    findings.push({ severity, code, message, file, ...placeOf([key]) });
  };
  const rules = kind === 'agent' ? agentFields : skillFields;
  for (const [key, given] of Object.entries(fields)) {
    const rule = getOwn(rules, key);
    if (!rule) {
      const [nearest] = nearestNames(key, Object.keys(rules));
      report(
        'warning',
        'UnknownField',
        key,
        `Claude Code ignores ${quote(key)} here. The nearest field is ${nearest}.`,
      );
    } else if (given !== null && !rule.accepts(given)) {
      report('error', 'InvalidFrontmatter', key, `${quote(key)} must be ${rule.wanted}.`);
    }
  }
  for (const key of required[kind]) {
    if (!asText(fields[key]).trim()) report('error', 'InvalidFrontmatter', key, `Add a ${quote(key)}.`);
  }
  const { name, description } = fields;
  const ownName = kind === 'skill' ? basename(dirname(file)) : basename(file, '.md');
  if (typeof name === 'string' && name !== ownName) {
    const severity = kind === 'skill' ? 'error' : 'warning';
    report(
      severity,
      'WrongName',
      'name',
      `The name is ${quote(name)}, but its path says ${quote(ownName)}. Make them agree.`,
    );
  }
  if (kind === 'skill' && typeof description === 'string' && description.length > LONGEST_DESCRIPTION) {
    report('error', 'InvalidFrontmatter', 'description', `Cut the description to ${LONGEST_DESCRIPTION} characters.`);
  }
  if (!text.slice(whole.length).trim())
    report('error', 'NoInstructions', '', 'Write instructions below the frontmatter.');
  return findings;
}
