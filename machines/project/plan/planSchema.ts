import type { SchemaType } from 'stepchart';

const text = { type: 'string' } as const;
const id = { type: ['string', 'integer'], minLength: 1, description: 'Short, and unique in the plan.' } as const;

/** People write one item without brackets, and none as a bare key. */
function list<const TDescription extends string>(description: TDescription) {
  return { type: ['array', 'string', 'number', 'null'], items: { type: ['string', 'number'] }, description } as const;
}

const job = {
  type: 'object',
  properties: {
    id,
    objective: { ...text, minLength: 1, description: 'What the job must achieve.' },
    details: { ...text, description: 'What else its agent must know.' },
    acceptance: list('Criteria that a reviewer can judge one by one. The default is the objective.'),
    depends_on: list('Ids of jobs, in any workstream, whose outputs it needs.'),
    outputs: list('The files or folders that it writes, relative to the project.'),
    evidence: list('Further files that it must leave as proof, such as a log.'),
    checks: list('Names of checks in the settings. Never commands.'),
    stakes: { enum: ['normal', 'low', 'high', 'critical'] },
    reward_target: { type: 'number', minimum: 0, maximum: 100, description: 'The default follows the stakes.' },
    max_iterations: { type: 'integer', minimum: 1, maximum: 20, description: 'The default follows the stakes.' },
    estimate_hours: { type: 'number', minimum: 0, maximum: 100000, description: 'The default is 1.' },
  },
  required: ['id', 'objective'],
  additionalProperties: false,
} as const;

/** Published as docs/schemas/plan.schema.json. Unknown keys are refused, since a misspelt one would drop a gate. */
export const planSchema = {
  type: 'object',
  properties: {
    $schema: text,
    goal: text,
    max_parallel: { type: 'integer', minimum: 1, maximum: 100, description: 'Jobs at once. The default is 3.' },
    policy: { ...text, description: 'Told to every job.' },
    decisions: list('Locked: every job must keep to them.'),
    deferred: list('Ideas that no job may take up.'),
    cancelled: list('Ids of jobs that are not to be done.'),
    workstreams: {
      type: 'array',
      minItems: 1,
      items: {
        type: 'object',
        properties: { id, title: text, objective: text, jobs: { type: 'array', items: job, minItems: 1 } },
        required: ['id', 'jobs'],
        additionalProperties: false,
      },
    },
  },
  required: ['workstreams'],
  additionalProperties: false,
} as const;

/** The same for an agent, which needs only one way to write each value. */
export const draftSchema: object = JSON.parse(JSON.stringify(planSchema), (key, value) => {
  if (key === '$schema') return undefined;
  return key === 'type' && Array.isArray(value) ? value[0] : value;
});

/** A plan as it is written. */
export type PlanFile = SchemaType<typeof planSchema>;
export type WrittenJob = SchemaType<typeof job>;

export function itemsOf(written: WrittenJob['outputs']): string[] {
  return [...new Set([written ?? []].flat().map((item) => String(item).trim()))];
}
