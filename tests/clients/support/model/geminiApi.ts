import { textOf } from './textOf.js';

const errorNames = { 400: 'INVALID_ARGUMENT', 401: 'UNAUTHENTICATED', 429: 'RESOURCE_EXHAUSTED' };

function messageOf(role, { functionCall, functionResponse, text = '' }) {
  if (functionCall) return { role: 'assistant', call: functionCall.name, args: functionCall.args };
  if (functionResponse)
    return { role: 'tool', text: functionResponse.response.output ?? functionResponse.response.error };
  return { role: role === 'model' ? 'assistant' : role, text };
}

/** Google's Gemini API. */
export const geminiApi = {
  client: 'gemini',
  path: /:(streamG|g)enerateContent$/,

  read: ({ systemInstruction, contents, tools = [] }) => ({
    messages: [
      { role: 'system', text: textOf(systemInstruction?.parts) },
      ...contents.flatMap(({ role, parts }) => parts.map((part) => messageOf(role, part))),
    ],
    tools: tools.flatMap(({ functionDeclarations = [] }) => functionDeclarations),
  }),

  write({ text, tool, args, usage }) {
    const part = tool ? { functionCall: { name: tool.name, args } } : { text };
    return [
      {
        candidates: [{ content: { role: 'model', parts: [part] }, finishReason: 'STOP' }],
        usageMetadata: {
          promptTokenCount: usage.input,
          candidatesTokenCount: usage.output,
          totalTokenCount: usage.input + usage.output,
        },
      },
    ];
  },

  error: (code, message) => ({ error: { code, message, status: errorNames[code] ?? 'INTERNAL' } }),
};
