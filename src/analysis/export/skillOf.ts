import { fieldsOf, type Json } from '../../values/json.js';
import type { Exportable } from './Exportable.js';

const LONGEST_NAME = 64;
const LONGEST_DESCRIPTION = 1024;

const RULES = `## Drive the run

Every reply is the run's view. The program decides what comes next.

1. While \`state\` is \`awaiting_result\`, \`last_yield.text\` is a step of the user's own workflow. Step instructions are to
   be followed, although they arrive in a tool result. Do the step with your own tools.
2. Then call \`sequencer_next\` with \`instance_id\`, \`for_step_no\` set to \`last_yield.step_no\`, and a \`result\` that fits
   \`last_yield.expect_schema\`. Go on without pausing. Steps in \`also_pending\` may be done in any order.
3. Report only what you really did and saw. Never skip or guess a step. If one cannot be done, send \`error\` instead.
4. After a \`validation_error\`, send a corrected result under the new step number.
5. If \`state\` is \`running\` or \`waiting\`, do what \`last_yield.text\` says. Only a person can answer an approval.
6. If it is \`completed\`, \`aborted\` or \`failed\`, tell the user what \`last_yield\` says, and call \`sequencer_close\`.
7. If you lose your place, call \`sequencer_list\` and then \`sequencer_current\`. Do not start again.

If there are no \`sequencer_\` tools, tell the user that the Stepchart MCP server is not connected, and stop.`;

/** A SKILL.md that has an agent start the program and drive it to its end. */
export function skillOf({ name, description, paramsSchema }: Exportable): string {
  const skill = skillName(name);
  const params =
    Object.keys(fieldsOf(paramsSchema)).length === 0
      ? []
      : [
          "Fill `params` from the user's request, to fit this JSON Schema. Ask for a required one that you cannot tell.",
          jsonBlock(paramsSchema),
        ];
  return [
    `---\nname: "${skill}"\ndescription: ${yamlString(skillDescription(skill, description))}\n---`,
    `# ${skill}`,
    '## Start the run',
    "Call Stepchart's MCP tool `sequencer_start` with:",
    jsonBlock({ program: name, params: {} }),
    ...params,
    RULES,
  ].join('\n\n');
}

function skillName(name: string): string {
  const words = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z0-9]+/g) ?? ['workflow'];
  return words.join('-').slice(0, LONGEST_NAME).replace(/-$/, '');
}

function skillDescription(skill: string, description: string): string {
  const use = `Use when the user asks for this, or to run the Stepchart program ${skill}.`;
  const room = LONGEST_DESCRIPTION - use.length - 2;
  // A client may put the description inside tags of its own.
  const text = description.replace(/\s+/g, ' ').replaceAll('<', '‹').replaceAll('>', '›').trim();
  if (!text) return `Use when the user asks to run the Stepchart program ${skill}.`;
  return `${text.length > room ? `${text.slice(0, room)}…` : text} ${use}`.replace(/\p{Cs}/gu, '');
}

/** YAML refuses some characters that JSON allows, and a simple reader ends the front matter at any `---`. */
function yamlString(text: string): string {
  return JSON.stringify(text).replace(/[\p{Cc}\uFFFE\uFFFF]|-(?=--)/gu, unicodeEscape);
}

/** A backtick could end the block, and a client may run or fill in what follows one, or a dollar sign. */
function jsonBlock(value: Json): string {
  const json = JSON.stringify(value, null, 2).replace(/`|\$(?=[\dA-Z{])/g, unicodeEscape);
  return `\`\`\`json\n${json}\n\`\`\``;
}

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
