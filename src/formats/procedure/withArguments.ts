import type { Param, Template } from './Procedure.js';
import { interpolate, showParam } from './template.js';

/** What a user types after a skill's or a command's name. */
export const ARGUMENTS: Param = {
  name: 'arguments',
  schema: { type: 'string', description: 'What the workflow is to work on.', default: '' },
  required: false,
};

export const ARGUMENTS_PLACEHOLDER = /\$(?:ARGUMENTS(?![\w[])|\{ARGUMENTS\})/gi;

export function withArguments(text: string): Template {
  return interpolate(text, ARGUMENTS_PLACEHOLDER, () => showParam(ARGUMENTS));
}
