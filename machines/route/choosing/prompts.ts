import type { ApprovalInput, InstructionInput } from 'stepchart';
import { bullets, clip, paragraphs } from '../../shared/text.js';
import { type Context, passesGoal, programOf } from './context.js';
import type { ShortList } from './programs.js';
import { AMBIGUOUS, choice, NONE_OF_THESE } from './schemas.js';

const searching = { program: NONE_OF_THESE, reason: 'None of them deploys.', search: 'deploy release' };

export function choosePrompt({ goal, lessons, shortList, search }: Context): InstructionInput {
  const { candidates, others, broken } = shortList;
  const maySearch = others.length > 0 && search === undefined;
  const answers = [
    '- a name, if the goal asks for that program, or it is made for this kind of work. Set has_settings if the goal gives a value for one of its params.',
    `- "${AMBIGUOUS}", only if the goal can be read in ways that lead to different work. Give two to four names as candidates.`,
    `- "${NONE_OF_THESE}", if each would do the wrong work. A workflow is then composed for the goal.`,
    ...(maySearch
      ? [
          `To get a new list first, give "${NONE_OF_THESE}" with search: a few words for this kind of work, in the language of the list.`,
        ]
      : []),
  ];
  const names = [...candidates.map(({ name }) => name), ...others, ...broken];
  const program = { enum: [...new Set([...names, AMBIGUOUS, NONE_OF_THESE])] };
  const { search: words, ...always } = { ...choice.properties, program };
  return {
    text: paragraphs(
      'Choose the program for this goal. Do not start on the goal, and start no run: this one goes on into your choice.',
      `## Goal\n${goal}`,
      lessons,
      `## Programs\n${describeAll(candidates)}`,
      others.length > 0 && `Also installed: ${others.join(', ')}`,
      broken.length > 0 && `Installed, but not loading: ${clip(broken.join(', '), 300)}`,
      `## Your answer\nAs program, give:\n${answers.join('\n')}`,
    ),
    schema: maySearch
      ? { ...choice, properties: { ...always, search: words }, examples: [searching] }
      : { ...choice, properties: always },
  };
}

/** Only the matches are ranked, so the rest stand apart. */
function describeAll(candidates: ShortList['candidates']): string {
  const lineOf = ({ name, description, params }: (typeof candidates)[number]): string => {
    const settings = params.filter((param) => param !== 'goal');
    return `${name}: ${description}${settings.length > 0 ? ` (params: ${settings.join(', ')})` : ''}`;
  };
  const ranked = candidates.filter(({ matches }) => matches).map(lineOf);
  const rest = candidates.filter(({ matches }) => !matches).map(lineOf);
  const unranked = ranked.length > 0 ? 'These share no word with it' : 'None shares a word with the goal';
  return paragraphs(
    bullets('These are ordered by the words that they share with the goal, which can mislead: go by meaning.', ranked),
    bullets(`${unranked}, so their order says nothing: go by meaning.`, rest),
  );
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
  const properties = Object.fromEntries(open.map((key) => [key, outlineOf(schemas.get(key))]));
  return {
    text: paragraphs(
      `Fill in the params of the program ${name}, which runs next. Do not start on the goal.\n${clip(description, 600)}`,
      problem,
      `## Goal\n${goal}`,
      `## Params\n${lines.join('\n')}`,
      'Give those that the goal states or plainly implies, and leave the rest to their defaults. Look in the project for a required one that the goal lacks, or ask the user. Invent none: if you cannot learn it, send error.',
    ),
    schema: {
      type: 'object',
      properties: {
        params: { type: 'object', properties, ...names, required: open.filter((key) => required.includes(key)) },
      },
      required: ['params'],
    },
  };
}

/** The keywords that mean the same in every draft, and without the rest of the program's schema. */
function outlineOf(schema: unknown): object {
  const kept = ['type', 'enum', 'minLength', 'minimum', 'maximum', 'minItems'];
  return Object.fromEntries(Object.entries(Object(schema)).filter(([keyword]) => kept.includes(keyword)));
}
