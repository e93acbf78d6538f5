import type { GetPromptResult, Prompt } from '@modelcontextprotocol/sdk/types.js';
import type { Catalog } from '../../programs/Catalog.js';
import { checkParams, noticeOfUnknownParams } from '../../programs/checkStart.js';
import type { Program } from '../../programs/Program.js';
import { paramsFrom } from '../../programs/paramsFrom.js';
import { checkPayload } from '../../values/checkPayload.js';
import { getOwn, isRecord } from '../../values/json.js';
import { StepchartError } from '../../values/StepchartError.js';

/** One prompt for each program, which clients offer as a slash command. */
export async function listPrompts(catalog: Catalog): Promise<Prompt[]> {
  return (await catalog.list()).programs.map(({ name, description, params_schema, required_params }) => ({
    name,
    description: description || `Run the Stepchart program ${name}.`,
    // Claude Code fills them in by position, so the required ones come first.
    arguments: [...new Set([...required_params, ...Object.keys(params_schema)])].map((param) => ({
      name: param,
      description: describeParam(getOwn(params_schema, param)),
      required: required_params.includes(param),
    })),
  }));
}

function describeParam(schema: unknown): string | undefined {
  if (!isRecord(schema)) return undefined;
  const kind = Array.isArray(schema.enum)
    ? schema.enum.map((value) => JSON.stringify(value))
    : [schema.type ?? []].flat();
  const facts = [kind.join(' or '), 'default' in schema && `by default ${JSON.stringify(schema.default)}`].filter(
    Boolean,
  );
  return [schema.description, facts.length > 0 && `(${facts.join('; ')})`].filter(Boolean).join(' ') || undefined;
}

/** Asks the agent to start the program. It starts nothing itself, since a client may fetch a prompt only to show it. */
export async function getPrompt(
  catalog: Catalog,
  name: string,
  given: Record<string, unknown>,
): Promise<GetPromptResult> {
  checkPayload('the arguments', given);
  const program = await catalog.find(name);
  // A form sends the fields that were left blank, too.
  const filled = Object.entries(given).filter(([, value]) => value !== '' && value !== null);
  const pairs = filled.map(([key, value]) => [key, typeof value === 'string' ? value : JSON.stringify(value)] as const);
  const params = paramsFrom(pairs, program.paramsSchema);
  const problem = problemWith(program, params);
  const text = [
    `Run a Stepchart program. Call sequencer_start with:\n${JSON.stringify({ program: name, params })}`,
    problem &&
      `${problem}\nFix the params first, asking me for what you cannot tell. Their schema: ${JSON.stringify(program.paramsSchema)}`,
    'Then do each step that it gives you, and report it with sequencer_next, until the run ends or waits for me.',
  ];
  return {
    description: program.description || undefined,
    messages: [{ role: 'user', content: { type: 'text', text: text.filter(Boolean).join('\n\n') } }],
  };
}

function problemWith(program: Program, params: unknown): string | undefined {
  try {
    return noticeOfUnknownParams(program, checkParams(program, params));
  } catch (error) {
    if (error instanceof StepchartError) return error.message;
    throw error;
  }
}
