import type { SchemaType } from 'stepchart';
import { string, strings } from '../../shared/schemaParts.js';
import { bullets, oneLine, paragraphs } from '../../shared/text.js';
import { component, kinds, labelOf, scopes } from '../components/Component.js';

const proposed = {
  type: 'object',
  properties: {
    kind: { enum: kinds },
    name: { ...string, pattern: '\\S', maxLength: 64, description: 'Lower-case words joined by hyphens.' },
    purpose: { ...string, description: 'What it does and when, in a sentence.' },
    steps: { ...strings, description: 'One line each: who does what, and where it leads on success and on failure.' },
    uses: { ...strings, description: 'The names of the other components here that it calls.' },
    produces: { ...strings, description: 'Artifact types, if the project uses them.' },
    consumes: { ...strings, description: 'Artifact types that it cannot do without.' },
  },
  required: ['kind', 'name', 'purpose'],
} as const;

export const proposal = {
  type: 'object',
  properties: {
    components: { type: 'array', items: proposed, minItems: 1, maxItems: 12 },
    reason: { ...string, description: 'Why these kinds: how complex the work is, and what will be reused.' },
  },
  required: ['components', 'reason'],
} as const;

const part = {
  type: 'object',
  properties: { ...proposed.properties, ...component.properties, from: { enum: [...scopes, 'package'] } },
  required: [...component.required, 'purpose'],
} as const;

export const design = {
  type: 'object',
  properties: { components: { type: 'array', items: part }, reason: string, gaps: strings },
  required: ['components', 'reason', 'gaps'],
} as const;

export type Proposal = SchemaType<typeof proposal>;
/** `from` is where one of its name exists already. */
export type Part = SchemaType<typeof part>;
/** The components are in dependency order. `gaps` are the types that they consume and nothing produces. */
export type Design = SchemaType<typeof design>;

export const noDesign: Design = { components: [], reason: '', gaps: [] };

export function declaresTypes({ produces = [], consumes = [] }: Part): boolean {
  return produces.length + consumes.length > 0;
}

export function designText({ components, reason }: Design): string {
  const parts = components.map((part, index) => {
    const { purpose, from, steps = [], uses = [], produces = [], consumes = [] } = part;
    const origin = from && ` (exists already, in the ${from})`;
    const links = Object.entries({ uses, consumes, produces }).flatMap(([verb, names]) =>
      names.length > 0 ? `${verb}: ${names.join(', ')}` : [],
    );
    const heading = oneLine(`${index + 1}. ${labelOf(part)}${origin ?? ''}: ${purpose}`);
    return bullets(heading, [...steps, ...links].map(oneLine)) || heading;
  });
  return paragraphs(...parts, `Why: ${oneLine(reason)}`);
}
