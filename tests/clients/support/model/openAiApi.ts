import { textOf } from './textOf.js';

const errorCodes = { 401: 'invalid_api_key', 429: 'rate_limit_exceeded' };

function messageOf(item) {
  if (item.type === 'function_call') return { role: 'assistant', call: item.name, args: JSON.parse(item.arguments) };
  if (item.type === 'function_call_output') return { role: 'tool', text: textOf(item.output) };
  return { role: item.role === 'developer' ? 'system' : item.role, text: textOf(item.content) };
}

/** OpenAI's Responses API. */
export const openAiApi = {
  client: 'codex',
  path: /^\/v1\/responses$/,

  read: ({ instructions, input, tools = [], text }) => ({
    messages: [{ role: 'system', text: textOf(instructions) }, ...input.map(messageOf)],
    tools: tools.flatMap((tool) =>
      tool.type === 'namespace'
        ? tool.tools.map((member) => ({ ...member, namespace: tool.name }))
        : { name: tool.type, ...tool },
    ),
    schema: text?.format?.schema,
  }),

  write({ id, text, tool, args, usage }) {
    const item = tool
      ? {
          type: 'function_call',
          call_id: `call_${id}`,
          namespace: tool.namespace,
          name: tool.name,
          arguments: JSON.stringify(args),
        }
      : { type: 'message', id: `msg_${id}`, role: 'assistant', content: [{ type: 'output_text', text }] };
    const counts = { input_tokens: usage.input, output_tokens: usage.output, total_tokens: usage.input + usage.output };
    return [
      { type: 'response.created', response: { id: `resp_${id}` } },
      { type: 'response.output_item.done', item },
      { type: 'response.completed', response: { id: `resp_${id}`, usage: counts } },
    ];
  },

  error: (status, message) => ({
    error: { message, type: status < 500 ? 'invalid_request_error' : 'server_error', code: errorCodes[status] ?? null },
  }),
};
