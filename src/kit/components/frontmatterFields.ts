import { isRecord } from '../../values/json.js';
import { asText } from '../../values/text.js';

export interface Rule {
  readonly accepts: (value: unknown) => boolean;
  /** Completes "It must be …". */
  readonly wanted: string;
}

const isText = (value: unknown): value is string => typeof value === 'string';
const rule = (wanted: string, accepts: Rule['accepts']): Rule => ({ wanted, accepts });
const oneOf = (...values: string[]): Rule =>
  rule(`one of ${values.join(', ')}`, (value) => values.includes(asText(value)));

const text = rule('text', isText);
const flag = oneOf('true', 'false');
const list = rule('text, or a list of texts', (value) => [value].flat().every(isText));
const map = rule('a map', isRecord);
const anything = rule('anything', () => true);
const name = rule(
  'up to 64 lower-case letters, digits and single hyphens',
  (value) => isText(value) && /^(?=.{1,64}$)[a-z\d]+(-[a-z\d]+)*$/.test(value),
);

const common = {
  name,
  description: text,
  model: text,
  effort: rule('low, medium, high, xhigh, max or a number', (value) =>
    /^(low|medium|x?high|max|\d+)$/.test(asText(value)),
  ),
  hooks: map,
  // Stepchart's own, which Claude Code passes over. The type rules read them.
  produces: anything,
  consumes: anything,
  metadata: map,
  artifact_metadata: anything,
};

/** What Claude Code reads in a skill. A slash command has the same fields. */
export const skillFields: Readonly<Record<string, Rule>> = {
  ...common,
  when_to_use: text,
  'argument-hint': list,
  arguments: list,
  'allowed-tools': list,
  'disallowed-tools': list,
  'disable-model-invocation': flag,
  'user-invocable': flag,
  context: oneOf('fork', 'inline'),
  agent: text,
  background: flag,
  paths: list,
  shell: oneOf('bash', 'powershell'),
  license: text,
  compatibility: text,
  version: anything,
};

export const agentFields: Readonly<Record<string, Rule>> = {
  ...common,
  tools: list,
  disallowedTools: list,
  permissionMode: oneOf('default', 'acceptEdits', 'auto', 'dontAsk', 'bypassPermissions', 'plan'),
  maxTurns: rule('a whole number above 0', (value) => /^[1-9]\d*$/.test(asText(value))),
  skills: list,
  mcpServers: rule('a list or a map', (value) => typeof value === 'object'),
  memory: oneOf('user', 'project', 'local'),
  background: flag,
  isolation: oneOf('worktree'),
  color: text,
  initialPrompt: text,
};
