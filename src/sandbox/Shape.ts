import type { Json } from '../values/json.js';

/** A value of a program, as JSON. Each object and list is tagged, so that no data can be taken for a tag. */
export type Shape =
  | null
  | boolean
  | number
  | string
  | readonly ['undefined']
  | readonly ['number', text: string]
  | readonly ['bigint']
  | readonly ['list', items: readonly Shape[]]
  | readonly ['object', fields: Fields]
  | readonly ['instance', className: string]
  | readonly ['function', name: string, source: string, isAsync: boolean, fields: Fields]
  | readonly ['guard', combinator: 'and' | 'or' | 'not' | 'stateIn', operand: Shape]
  | readonly ['logic', index: number];

export type Fields = readonly (readonly [key: string, value: Shape])[];

/** Actor logic stands in a table, since one machine may be used in many places, and within itself. */
export type LogicShape =
  | { readonly kind: 'machine'; readonly config: Shape; readonly implementations: Shape }
  | { readonly kind: 'step'; readonly definition: Shape }
  | { readonly kind: 'promise' | 'data' | 'process' };

/** What the sandbox is asked. A state travels as a patch on the one that the sandbox last gave or got. */
export type Request =
  | { readonly type: 'load'; readonly chart?: Json }
  | { readonly type: 'shape' }
  | { readonly type: 'context'; readonly machine: number; readonly input: Json }
  | {
      readonly type: 'step';
      readonly patch?: Json;
      readonly command: Json;
      readonly now: number;
      readonly isNested: boolean;
    };
