import { instruction } from 'stepchart';

export const note = instruction({
  schema: { type: 'object', properties: { note: { type: 'string' } }, required: ['note'] },
});
