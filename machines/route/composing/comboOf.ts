import { type Composition, RERUNS, type Step, taskOf } from './Composition.js';

const RULE = '='.repeat(60);

/** A Combo SKILL.md, which a client runs without Stepchart. */
export function comboOf({ name, description, steps }: Composition): string {
  const frontmatter = [
    `name: ${JSON.stringify(name)}`,
    `description: ${JSON.stringify(asText(description))}`,
    'version: 1',
    'category: combo',
    'platforms:\n  - CLAUDE_CODE',
  ];
  const sections = [
    `---\n${frontmatter.join('\n')}\n---`,
    'Work through the phases in order for the goal below. Each builds on what the earlier ones found.',
    'INPUT: $ARGUMENTS',
    ...steps.flatMap(phaseOf),
    banner(`SELF-HEALING VALIDATION (max ${RERUNS} iterations)`),
    `Hold each phase's output against its "Done when" line, and repeat only a phase that falls short. After ${RERUNS} repeats, stop and say what is missing.`,
    banner('OUTPUT'),
    'Give one line for each phase: whether it is done, partly done or failed, and its main result. Then say what is left to do.',
  ];
  return `${sections.join('\n\n')}\n`;
}

function phaseOf(step: Step, index: number): string[] {
  // In a banner, brackets and slashes name a skill or mark a phase as optional.
  const title = asText(step.title.replace(/[()/]/g, ' ').replace(/ +/g, ' ').trim().toUpperCase());
  return [
    banner(`PHASE ${index + 1}: ${title}${step.skill ? ` (/${step.skill})` : ''}`),
    ...taskOf(step).map(asText),
    ...(step.role === 'work' ? [] : ['Change no file in this phase.']),
  ];
}

function banner(title: string): string {
  return `${RULE}\n${title}\n${RULE}`;
}

/** Claude Code runs !`…` and a fence that opens with ! as shell commands, and fills in $ARGUMENTS and $1. */
function asText(text: string): string {
  return text
    .replace(/!(?=`)/g, '! ')
    .replace(/(?<=```)!/g, ' !')
    .replace(/\$(?=ARGUMENTS|\d|\{)/g, '$ ');
}
