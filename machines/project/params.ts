import type { ParamsType, SchemaType } from 'stepchart';

const phrase = { type: 'string', pattern: '\\S' } as const;

export const params = {
  type: 'object',
  properties: {
    goal: {
      ...phrase,
      description: 'What is wanted. The agent asks its questions, and drafts a plan. Give this or plan.',
    },
    plan: { ...phrase, description: 'The path of a YAML or JSON plan, or of a TheWorkshop project folder.' },
    council: {
      type: 'array',
      items: phrase,
      uniqueItems: true,
      maxItems: 8,
      default: [],
      description: 'With goal: agents or roles that each draft a plan, from which one is made.',
    },
  },
  examples: [{ goal: 'Publish the pricing memo' }],
} as const;

export const amendment = {
  type: 'object',
  description: 'Amends the plan, once a person approves. With no data, the plan file is read again.',
  properties: {
    plan: { ...phrase, description: 'The path of the whole new plan.' },
    request: { ...phrase, description: 'Or what to change, for the agent to draft.' },
  },
  additionalProperties: false,
} as const;

export type Params = ParamsType<typeof params>;
export type Amendment = SchemaType<typeof amendment>;
export type Amend = { readonly type: 'amend'; readonly data: Amendment };
