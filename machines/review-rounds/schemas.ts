import type { ParamsType, SchemaType } from 'stepchart';

export const params = {
  type: 'object',
  properties: {
    max_rounds: {
      type: 'integer',
      minimum: 1,
      maximum: 10,
      default: 5,
      description: 'The run is aborted if this many rounds all change code.',
    },
    base: { type: 'string', description: 'The branch or commit to compare with. Without it, the default branch.' },
    target: { type: 'string', description: 'A file or folder to keep to. Without it, the whole change.' },
    output_base: { type: 'string', default: '.claude/tmp', description: 'The folder for the review documents.' },
    confirm: { type: 'boolean', default: true, description: 'Whether the agent asks the user before it fixes.' },
  },
} as const;

const count = { type: 'integer', minimum: 0 } as const;

export const review = {
  type: 'object',
  properties: {
    doc_path: { type: 'string', minLength: 1, description: 'The document that you wrote.' },
    findings_total: { ...count, description: 'The findings in it, those carried over included.' },
  },
  required: ['doc_path', 'findings_total'],
} as const;

export const response = {
  type: 'object',
  properties: {
    fixed_count: { ...count, description: 'Findings marked fixed in this document.' },
    wontfix_count: { ...count, description: 'Findings marked declined in this document.' },
    code_changed: {
      type: 'boolean',
      description: 'Whether this step left any file changed, tests and prompts included, other than the document.',
    },
  },
  required: ['fixed_count', 'wontfix_count', 'code_changed'],
} as const;

export const resolution = {
  type: 'object',
  properties: { unresolved_count: { ...count, description: 'Findings marked unresolved in this document.' } },
  required: ['unresolved_count'],
} as const;

export type Params = ParamsType<typeof params>;
export type Review = SchemaType<typeof review>;
export type Response = SchemaType<typeof response>;
export type Resolution = SchemaType<typeof resolution>;
