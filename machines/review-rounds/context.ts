import type { Params } from './schemas.js';

export interface Context {
  params: Params;
  round: number;
  /** The path of the latest review's document. */
  document: string;
  earlierDocuments: string[];
  /** Over all rounds. */
  fixed: number;
  declined: number;
  /** Of the latest round that got so far. */
  codeChanged: boolean;
  unresolved: number;
  /** Why the agent could not do a step. */
  obstacle: string;
}

export function initialContext(params: Params): Context {
  return {
    params,
    round: 1,
    document: '',
    earlierDocuments: [],
    fixed: 0,
    declined: 0,
    codeChanged: false,
    unresolved: 0,
    obstacle: '',
  };
}
