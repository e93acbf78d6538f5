import type { ApprovalInput, InstructionInput } from 'stepchart';
import { clip } from '../../shared/stages/clip.js';
import { type Context, passesGoal, programOf } from './context.js';
import { choice } from './schemas.js';

export const NONE_OF_THESE = 'none of these';

const searching = { programs: [], reason: 'None of them deploys.', search: 'deploy release' };

export function choosePrompt({ goal, lessons, shortList, search, problem }: Context): InstructionInput {
  const { candidates, others, broken } = shortList;
  const maySearch = others.length > 0 && search === undefined;
  const lines = candidates.map(({ name, description, params }) => {
    const settings = params.filter((param) => param !== 'goal');
    return `- ${name}: ${description}${settings.length > 0 ? ` (params: ${settings.join(', ')})` : ''}`;
  });
  const order = candidates.some(({ matches }) => matches)
    ? 'They are ordered by the words that they share with the goal, which can mislead: go by meaning.'
    : 'None shares a word with the goal: go by meaning.';
  const answers = [
    '- one name, if a program is made for this kind of work. Set has_settings if the goal gives a value for one of its params.',
    '- two to four, only if the goal can be read in ways that lead to different work. The user then picks.',
    maySearch
      ? '- none, with search: a few words for this kind of work, in the language of the descriptions. You get a new list.'
      : '- none, if each would do the wrong work. A workflow is then composed for the goal.',
  ];
  const { search: _, ...withoutSearch } = choice.properties;
  return {
    text: [
      'Choose the program for this goal. Do not start on the goal, and start no run: this one goes on into your choice.',
      problem && `Your last choice was refused. ${problem}`,
      `## Goal\n${goal}`,
      lessons,
      `## Programs\n${order}\n${lines.join('\n')}`,
      others.length > 0 && `Also installed: ${clip(others.join(', '), 2000)}`,
      broken.length > 0 && `Installed, but not loading: ${clip(broken.join(', '), 300)}`,
      `## Your answer\nAs programs, give:\n${answers.join('\n')}`,
    ]
      .filter(Boolean)
      .join('\n\n'),
    schema: maySearch ? { ...choice, examples: [searching] } : { ...choice, properties: withoutSearch },
  };
}

export function askPrompt({ goal, chosen, reason }: Context): ApprovalInput {
  const lines = chosen.map(({ name, description }) => `- ${name}: ${clip(description, 300)}`);
  return {
    text: [
      `Which program do you want for this goal?\n${clip(goal, 1000)}`,
      reason,
      [...lines, `- ${NONE_OF_THESE}: have a workflow composed for it.`].join('\n'),
    ].join('\n\n'),
    choices: [...new Set([...chosen.map(({ name }) => name), NONE_OF_THESE])],
  };
}

export function fillPrompt(context: Context): InstructionInput {
  const { name, description, params, required } = programOf(context);
  const { goal, given, problem } = context;
  // After a refusal the goal is open too, since it may be what was refused.
  const known = [...Object.keys(given), ...(passesGoal(context) && !problem.includes('/goal') ? ['goal'] : [])];
  const open = [...new Set([...Object.keys(params), ...required])].filter((key) => !known.includes(key));
  const schemas = new Map(Object.entries(params));
  const lines = open.map(
    (key) =>
      `- ${key}${required.includes(key) ? ' (required)' : ''}: ${clip(JSON.stringify(schemas.get(key) ?? {}), 2000)}`,
  );
  const names = open.length > 0 ? { propertyNames: { enum: open } } : { maxProperties: 0 };
  return {
    text: [
      `Fill in the params of the program ${name}, which runs next. Do not start on the goal.\n${clip(description, 600)}`,
      problem,
      `## Goal\n${goal}`,
      `## Params\n${lines.join('\n')}`,
      'Give those that the goal states or plainly implies, and leave the rest to their defaults. Look in the project for a required one that the goal lacks, or ask the user. Invent none: if you cannot learn it, send error.',
    ]
      .filter(Boolean)
      .join('\n\n'),
    schema: {
      type: 'object',
      properties: { params: { type: 'object', ...names, required: open.filter((key) => required.includes(key)) } },
      required: ['params'],
    },
  };
}
