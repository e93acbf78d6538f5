import type { Context } from 'hono';
import { StepchartError } from '../../values/StepchartError.js';
import { quote } from '../../values/text.js';

export function idIn({ req }: Context): string {
  return req.param('id') ?? '';
}

export function numberIn({ req }: Context, name: string): number | undefined {
  const text = req.query(name);
  if (text === undefined) return undefined;
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new StepchartError(
    'InvalidArgument',
    `The address has ${quote(text)} as its ${name}, which must be a whole number.`,
  );
}
