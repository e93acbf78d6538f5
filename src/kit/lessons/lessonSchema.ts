import type { SchemaType } from '../../steps/SchemaType.js';

/** The JSON Schema of one proposed lesson, for the results of instructions. */
export const lessonSchema = {
  type: 'object',
  properties: {
    title: { type: 'string', minLength: 1, pattern: '\\S', maxLength: 120, description: 'The advice, in one line.' },
    text: {
      type: 'string',
      minLength: 1,
      pattern: '\\S',
      maxLength: 4000,
      description: 'When it applies, what to do, and why.',
    },
    tags: {
      type: 'array',
      items: { type: 'string', maxLength: 60 },
      maxItems: 10,
      description: 'Words that a related goal would use.',
    },
  },
  required: ['title', 'text'],
} as const;

export type LessonProposal = SchemaType<typeof lessonSchema>;
