import { type InstructionInput, instruction } from 'stepchart';
import { lessonSchema } from 'stepchart/kit';
import { bullets, clip, paragraphs } from '../../shared/text.js';
import type { Context } from './context.js';

export const reflect = instruction({
  schema: { type: 'object', properties: { lessons: { type: 'array', items: lessonSchema, maxItems: 5 } } },
  maxAttempts: 3,
});

export function reflectPrompt({ brief, failures, wishes, report }: Context): InstructionInput {
  const text = paragraphs(
    '# Look back',
    `${report ? 'The work is done, but not at the first try.' : 'The work ends here, without success.'} Change no file.`,
    `## Goal\n${brief.params.goal}`,
    ...failures.map((failure, index) => `## Failure ${index + 1}\n${clip(failure, 1500)}`),
    bullets('## What the user had changed', wishes),
    'In lessons, say what whoever next writes a program or a skill here should know, to get it right the first time. Begin the title with ALWAYS or NEVER if it is a rule without exceptions. Leave out mere slips: an empty list is fine. A person decides what is kept.',
  );
  return { text };
}
