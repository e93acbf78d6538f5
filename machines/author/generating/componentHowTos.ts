import type { Kind } from '../components/Component.js';

export const componentHowTos: Readonly<Record<Exclude<Kind, 'program'>, string>> = {
  skill: `## How to write a skill
SKILL.md begins with YAML frontmatter between two lines of ---: name, which is its folder's, and description, which says what it does and when to use it, in at most 1,024 characters. Quote a value that holds ": ". Optional: allowed-tools, argument-hint, and disable-model-invocation: true for what only the user should start. Below come the instructions, short and imperative.
Scripts go in its scripts/ folder, and the instructions call them as \${CLAUDE_SKILL_DIR}/scripts/NAME. Begin each with a #! line, which makes it executable when installed. A skill with a script needs tests in its tests/ folder, named NAME.test.mjs (node:test), test_NAME.py (unittest or pytest) or NAME.test.sh. Stepchart runs each from the skill's folder, which Python can import from, and it must exit with 0.`,
  command: `## How to write a slash command
YAML frontmatter between two lines of ---, with description, and perhaps argument-hint (in quotes) and allowed-tools. Below comes the prompt, in which $ARGUMENTS is what the user typed after the name.`,
  agent: `## How to write a subagent
YAML frontmatter between two lines of ---, with name, which is its file's, and description, which says when to hand work to it. Optional: tools (such as Read, Grep, Bash; all if left out), model, and skills to preload. Below comes its system prompt: its job, its method, and what it reports back.`,
  type: `## How to write an artifact type
types/NAME.json holds { "name", "description", "filePattern", "contentType" }, with a glob such as *.notes.json and a media type. Its JSON Schema goes in types/schemas/NAME.json.`,
};

export const declarationHowTo = `## Declaring artifact types
A program lists them in its root's meta, as in meta: { consumes: [brief], produces: [notes] }, and a state may do so in its own. A skill, command or subagent does so in its frontmatter: metadata: { consumes: "brief", produces: "notes" }. A name that ends in ? is optional.`;

/** The finding's own advice is for a person, and would have the agent write into the project. */
export const newTypeAdvice =
  'Do not run stepchart types add. Correct the declaration or remove it; or, for a new type, send an error that asks for it in the design.';
