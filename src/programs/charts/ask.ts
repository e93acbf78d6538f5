import { spawnChild } from 'xstate';
import { inertStep, type StepDefinition } from '../../steps/inertStep.js';
import type { Compilation } from './Compilation.js';
import type { Action } from './compileActions.js';
import type { DrawnState } from './Drawing.js';
import type { Moment } from './Memory.js';

export interface Option {
  /** What the agent answers with. */
  readonly label: string;
  readonly hint?: string;
}

export interface Asking {
  readonly kind: string;
  readonly text: string | ((moment: Moment) => string);
  readonly options: readonly Option[];
  readonly counts?: StepDefinition['counts'];
}

/** An instruction that the compiler adds, where a drawing leaves something to the agent. */
export interface Ask {
  readonly id: string;
  readonly invoke: { readonly id: string; readonly src: string; readonly input: unknown };
  /** Opens it, under the id of the last one, without entering its state again: no action or timer is repeated. */
  readonly open: Action;
}

export function ask(compilation: Compilation, state: DrawnState, { kind, text, options, counts }: Asking): Ask {
  const schema = {
    type: 'object',
    properties: { event: { type: 'string', enum: options.map(({ label }) => label) }, note: { type: 'string' } },
    required: ['event'],
  };
  const id = compilation.actor(kind, state, inertStep({ kind: 'instruction', options: { schema }, counts }));
  const list = options.map(({ label, hint }) => `- ${JSON.stringify(label)}${hint ? `: ${hint}` : ''}`);
  const inputWith = (lead: string): object => ({
    text: [`${lead}\n`, 'Answer with one of these as "event", and give your reason as "note":', ...list].join('\n'),
  });
  const input = typeof text === 'string' ? inputWith(text) : (moment: unknown) => inputWith(text(moment as Moment));
  return { id, invoke: { id, src: id, input }, open: spawnChild(id, { id, input }) };
}

/** Where the agent is, in the chart's own words. */
export function situationIn({ state, description, parent }: DrawnState): string {
  const around = parent?.parent && parent.description ? `\nIt is part of "${parent.key}": ${parent.description}` : '';
  return `${state ? `The run is in state "${state}".` : 'The run is under way.'}${description ? ` ${description}` : ''}${around}`;
}
