import type { SchemaType } from 'stepchart';
import { string } from '../../shared/schemaParts.js';
import { component, kinds, scopes } from '../components/Component.js';
import { modes } from '../params.js';

export const understanding = {
  type: 'object',
  properties: {
    summary: { ...string, description: 'The requirements, complete enough to design from, with what you assumed.' },
    mode: { enum: modes },
    name: { ...string, description: 'Of the existing thing that is meant. Leave it out for create.' },
    kind: { enum: kinds, description: 'Only if several kinds have that name.' },
    scope: { enum: scopes, description: 'Only if the user said: user is for all their projects.' },
    already_done_by: { ...string, description: 'For create: the name of an existing thing that does all of it.' },
  },
  required: ['summary'],
} as const;

const target = { ...component, properties: { ...component.properties, scope: { enum: scopes } } } as const;

export const request = {
  type: 'object',
  properties: {
    mode: { enum: [...modes, 'nothing'] },
    scope: { enum: scopes },
    requirements: string,
    targets: { type: 'array', items: target, maxItems: 1000 },
  },
  required: ['mode', 'scope', 'requirements', 'targets'],
} as const;

export type Understanding = SchemaType<typeof understanding>;
export type Target = SchemaType<typeof target>;
/** What is to be done, and to which existing things. The mode is `nothing` when one of them does the job already. */
export type Request = SchemaType<typeof request>;

export const noRequest: Request = { mode: 'create', scope: 'project', requirements: '', targets: [] };
