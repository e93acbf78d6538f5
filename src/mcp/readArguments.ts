import type { SchemaType } from '../steps/SchemaType.js';
import { deepFreeze, getOwn, type Json, tryParseJson } from '../values/json.js';
import { StepchartError } from '../values/StepchartError.js';
import { validatorFor } from '../values/schema.js';
import { quote, quoteAll } from '../values/text.js';
import type { tools } from './tools.js';

type ToolDefinition = (typeof tools)[number];
export type ToolName = ToolDefinition['name'];
export type ArgumentsOf<TName extends ToolName> = SchemaType<Extract<ToolDefinition, { name: TName }>['inputSchema']>;

/** Validates a call's arguments, having undone what clients and models do to them on the way. */
export function readArguments(tool: ToolDefinition, given: Readonly<Record<string, unknown>>): Record<string, unknown> {
  const properties: Readonly<Record<string, { readonly type?: string } | object>> = tool.inputSchema.properties;
  const refuse = (problem: string, code: 'InvalidArgument' | 'InvalidParams' = 'InvalidArgument'): StepchartError =>
    new StepchartError(code, `${problem}. ${tool.name} takes ${quoteAll(Object.keys(properties))}.`);

  const taken: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(given)) {
    const schema = getOwn(properties, name);
    if (!schema) {
      // Clients add arguments of their own, but to pass over `parameters` would start a run without its params.
      const meant = Object.keys(properties).find(
        (known) => !(known in given) && known.slice(0, 5) === name.slice(0, 5),
      );
      if (meant) throw refuse(`There is no argument ${quote(name)}; did you mean ${quote(meant)}`);
    } else if (!('type' in schema)) taken[name] = value;
    else if (value !== null && value !== '') taken[name] = coerce(value, schema.type);
  }
  const problems = validatorFor(deepFreeze(tool.inputSchema as Json))(taken);
  if (problems?.startsWith('/params')) throw refuse('params must be a JSON object', 'InvalidParams');
  if (problems !== undefined) throw refuse(`The arguments are refused: ${problems}`);
  return taken;
}

/** Numbers, booleans and objects arrive as JSON text, and an id made of digits arrives as a number. */
function coerce(value: unknown, type: unknown): unknown {
  if (type === 'string') return typeof value === 'number' ? String(value) : value;
  return typeof value === 'string' ? (tryParseJson(value) ?? value) : value;
}
