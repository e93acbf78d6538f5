import { existsSync } from 'node:fs';
import type { Settings } from '../steps/Host.js';
import { compilePattern } from '../values/compilePattern.js';
import { isRecord } from '../values/json.js';
import { messageOf, quote } from '../values/text.js';
import { type JsonFile, parseJsonFile } from './parseJsonFile.js';
import { readText } from './readText.js';

/** One settings file, checked. A missing one is empty. Throws BadFile. */
export function readSettingsFile(file: string): Partial<Settings> {
  if (!existsSync(file)) return {};
  const json = parseJsonFile(readText(file), file);
  const { value = {}, problemAt } = json;
  if (!isRecord(value))
    throw problemAt([], 'The settings must be an object, such as { "checks": { "test": ["npm", "test"] } }.');
  for (const key of ['project', 'defaultAgent']) {
    if (value[key] !== undefined && (typeof value[key] !== 'string' || value[key] === ''))
      throw problemAt([key], `"${key}" must be a name, in quotes.`);
  }
  for (const key of ['headlessApprovals', 'sandbox']) {
    if (value[key] !== undefined && typeof value[key] !== 'boolean')
      throw problemAt([key], `"${key}" must be true or false, without quotes.`);
  }
  checkCommands(json, 'checks', value.checks);
  checkCommands(json, 'agents', value.agents);
  checkPatterns(json, value.secretPatterns);
  checkAgentArgs(json, value.agentArgs);
  // It is there for editors, and is no setting to pin.
  const { $schema: _, ...settings } = value;
  return settings;
}

function checkCommands({ problemAt }: JsonFile, key: string, commands: unknown = {}): void {
  if (!isRecord(commands))
    throw problemAt([key], `"${key}" must map names to commands: { "name": ["program", "argument"] }.`);
  for (const [name, argv] of Object.entries(commands)) {
    if (Array.isArray(argv) && argv[0] && argv.every((word) => typeof word === 'string')) continue;
    const example = typeof argv === 'string' && argv.trim() ? argv.trim().split(/\s+/) : ['npm', 'test'];
    throw problemAt(
      [key, name],
      `${quote(name)} must be a list of strings, since no shell splits it. For example: ${JSON.stringify(example)}`,
    );
  }
}

function checkPatterns({ problemAt }: JsonFile, patterns: unknown = []): void {
  const expected = '"secretPatterns" must be a list of regular expressions, such as ["acme_[0-9a-f]{32}"].';
  if (!Array.isArray(patterns)) throw problemAt(['secretPatterns'], expected);
  for (const [index, pattern] of patterns.entries()) {
    if (typeof pattern !== 'string' || pattern === '') throw problemAt(['secretPatterns', index], expected);
    try {
      compilePattern(pattern);
    } catch (error) {
      throw problemAt(['secretPatterns', index], `${messageOf(error)}. Fix it, or escape the character with \\\\.`);
    }
  }
}

function checkAgentArgs({ problemAt }: JsonFile, lists: unknown = {}): void {
  const rule =
    '"agentArgs" must map claude, codex or gemini to a list of strings, such as { "claude": ["--model", "opus"] }.';
  if (!isRecord(lists)) throw problemAt(['agentArgs'], rule);
  for (const [name, args] of Object.entries(lists)) {
    const isList = Array.isArray(args) && args.every((word) => typeof word === 'string');
    if (!isList || !['claude', 'codex', 'gemini'].includes(name)) throw problemAt(['agentArgs', name], rule);
  }
}
