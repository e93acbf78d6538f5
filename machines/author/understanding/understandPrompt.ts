import { bullets, paragraphs } from '../../shared/text.js';
import type { Params } from '../params.js';
import type { Survey } from './survey.js';

const modes = `Settle the mode:
- create: make something new. That includes porting a Python program, and building what a Betty description describes
- update: change an existing one; a read-only one is copied first
- review: give an opinion on one, and change nothing
- validate: only run Stepchart's checks on one; without a name, on all
- delete: remove one
- rollback: undo what an earlier run of author installed or deleted`;

export function understandPrompt({ goal, mode, name, scope }: Params, survey: Survey, refusal: string): string {
  const given = Object.entries({ mode, name, scope }).flatMap(([key, value]) => (value ? `${key}: ${value}` : []));
  return paragraphs(
    '# Understand the request',
    'It is about a Stepchart program (a workflow), or a Claude Code skill, slash command or subagent. Write no file yet.',
    `## Goal\n${goal.trim() || 'None was given: ask the user.'}`,
    bullets('Settled already:', given),
    !mode && modes,
    'Read any file that the goal names, and as much of the project as the request depends on. For something to make or change, you need its inputs, its steps, what shows that it is done, what happens when a step fails, and where a person decides.',
    'Ask the user only for what is missing and would change the design, all in one message. If nobody can answer, assume what is usual, and say so in summary.',
    survey.existing,
    refusal && `## Your last answer was refused\n${refusal}`,
  );
}
