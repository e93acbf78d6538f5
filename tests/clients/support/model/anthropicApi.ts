import { textOf } from './textOf.js';

const outputTool = 'StructuredOutput';
const errorTypes = {
  400: 'invalid_request_error',
  401: 'authentication_error',
  429: 'rate_limit_error',
  529: 'overloaded_error',
};

function messageOf(role, block) {
  if (block.type === 'tool_use') return { role, call: block.name, args: block.input };
  if (block.type === 'tool_result') return { role: 'tool', text: textOf(block.content) };
  return { role, text: block.text ?? '' };
}

/** Anthropic's Messages API. */
export const anthropicApi = {
  client: 'claude',
  path: /^\/v1\/messages$/,
  outputTool,

  read: ({ system, messages, tools = [] }) => ({
    messages: [
      { role: 'system', text: textOf(system) },
      ...messages.flatMap(({ role, content }) =>
        typeof content === 'string' ? { role, text: content } : content.map((block) => messageOf(role, block)),
      ),
    ],
    tools,
    schema: tools.find(({ name }) => name === outputTool)?.input_schema,
  }),

  write({ id, text, tool, args, usage }, { model }) {
    const message = { id: `msg_${id}`, type: 'message', role: 'assistant', model, content: [] };
    const block = tool
      ? { type: 'tool_use', id: `toolu_${id}`, name: tool.name, input: {} }
      : { type: 'text', text: '' };
    const delta = tool
      ? { type: 'input_json_delta', partial_json: JSON.stringify(args) }
      : { type: 'text_delta', text };
    return [
      { type: 'message_start', message: { ...message, usage: { input_tokens: usage.input, output_tokens: 0 } } },
      { type: 'content_block_start', index: 0, content_block: block },
      { type: 'content_block_delta', index: 0, delta },
      { type: 'content_block_stop', index: 0 },
      {
        type: 'message_delta',
        delta: { stop_reason: tool ? 'tool_use' : 'end_turn' },
        usage: { output_tokens: usage.output },
      },
      { type: 'message_stop' },
    ];
  },

  error: (status, message) => ({ type: 'error', error: { type: errorTypes[status] ?? 'api_error', message } }),
};
