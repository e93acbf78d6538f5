import type { ApprovalInput, InstructionInput } from 'stepchart';
import { bullets, clip, paragraphs } from '../../shared/text.js';
import { changesFiles, composition as schema } from './Composition.js';
import { answers, type Context, REVISE } from './context.js';
import { fileOf } from './fileOf.js';

const MOST_REVISIONS = 3;

export function composePrompt({ goal, lessons, survey, composition, problem, wishes }: Context): InstructionInput {
  const { stack, checks, skills, otherSkills } = survey;
  const chain =
    'Or, if installed skills cover the whole goal, a chain of at most eight: every step names one as skill, and its task says what to pass to it. Leave out skills for another stack.';
  const text = [
    'No installed program fits this goal, so compose a workflow for it. Look at the project as far as you need to, but change nothing: the user approves the workflow first.',
    `## Goal\n${goal}`,
    lessons,
    `## Project\nStack: ${stack.join(', ') || 'not known'}.${checks.length > 0 ? ` After any work Stepchart itself runs the checks (${checks.join(', ')}), so add no step for that.` : ''}`,
    skills.length > 0 && `## Skills\n${skills.map(({ name, description }) => `- ${name}: ${description}`).join('\n')}`,
    otherSkills.length > 0 && `Also installed: ${clip(otherSkills.join(', '), 1500)}`,
    '## What to compose\nSettle the intent, scope and urgency first. A wide scope needs more analysis; an emergency, the fewest steps that are safe.',
    `Two to seven stages, as few as will do: the first with the role analysis, the last with review.${skills.length > 0 ? ` ${chain}` : ''}`,
    'Only a step with the role work may change files or anything else. Each step is given the goal and the earlier reports, so do not repeat the goal in a task: the workflow may be saved for others of its kind. Make done_when something that another agent can check. The user reads it all, so write in the language of the goal.',
    composition && `## Your last composition\n${JSON.stringify(composition)}`,
    bullets('The user asks for these changes:', wishes),
    problem && `It was refused. ${problem}`,
  ];
  // With no skill to chain, only the bounds of stages apply.
  const steps = { ...schema.properties.steps, ...(skills.length === 0 && { minItems: 2, maxItems: 7 }) };
  return {
    text: paragraphs(...text),
    schema: { ...schema, properties: { ...schema.properties, steps } },
  };
}

export function approvalPrompt({ composition, survey, wishes }: Context): ApprovalInput {
  const { name = '', description, intent, scope, urgency, steps = [] } = composition ?? {};
  const mayRevise = wishes.length < MOST_REVISIONS;
  const lines = steps.map(
    ({ title, role, skill, task, done_when }, index) =>
      `${index + 1}. ${title} (${role}${skill ? `, with the skill ${skill}` : ''})\n   ${task}\n   Done when: ${done_when}`,
  );
  const text = [
    `No installed program fits. Use this workflow?\n${name}: ${description}`,
    `Intent: ${intent}. Scope: ${scope}. Urgency: ${urgency}. Stack: ${survey.stack.join(', ') || 'not known'}.`,
    lines.join('\n'),
    changesFiles(steps) ? 'Its work steps change files.' : 'Its steps are told to change no file.',
    [
      'run: do it now.',
      `chart: save it as the program ${fileOf.chart(name)}`,
      `skill: save it as ${fileOf.skill(name)}`,
      'run+chart, run+skill: save it, then do it.',
      ...(mayRevise ? [`${REVISE}: have it changed as your note says.`] : []),
    ].join('\n'),
  ];
  return { text: text.join('\n\n'), choices: [...Object.keys(answers), ...(mayRevise ? [REVISE] : [])] };
}
