import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { ElicitRequestSchema } from '@modelcontextprotocol/sdk/types.js';

/** Starts a server and connects to it. With `onForm`, the client offers elicitation. */
export async function connect(parameters, { onForm } = {}) {
  const transport = new StdioClientTransport({ ...parameters, stderr: 'pipe', maxBufferSize: 2 ** 28 });
  const client = new Client({ name: 'test-agent', version: '1' }, { capabilities: onForm ? { elicitation: {} } : {} });
  const protocolErrors = [];
  let stderr = '';
  transport.stderr.on('data', (chunk) => {
    stderr += chunk;
  });
  client.onerror = (error) => protocolErrors.push(error);
  const exited = new Promise((resolve) => {
    client.onclose = resolve;
  });
  if (onForm) client.setRequestHandler(ElicitRequestSchema, ({ params }, extra) => onForm(params, extra));
  await client.connect(transport);
  const { pid } = transport;

  return {
    client,
    pid,
    protocolErrors,
    exited,
    ...toolsOf(client),
    stderr: () => stderr,
    async kill(signal = 'SIGKILL') {
      process.kill(pid, signal);
      await exited;
    },
    close: () => client.close(),
  };
}

/** Short ways to call the tools through a connected client. */
export function toolsOf(client) {
  /** Gives the reply's JSON, for errors too. */
  async function call(tool, args = {}, options = undefined) {
    const { content, isError = false } = await client.callTool(
      { name: `sequencer_${tool}`, arguments: args },
      undefined,
      options,
    );
    const reply = JSON.parse(content[0].text);
    if (content.length !== 1 || isError !== (reply.ok === false))
      throw new Error(`Malformed reply: ${content[0].text}`);
    return reply;
  }

  return {
    call,
    start: (program, params) => call('start', { program, params }),
    next: ({ instance_id, step_no }, result) => call('next', { instance_id, for_step_no: step_no, result }),
    current: ({ instance_id }, wait_seconds) => call('current', { instance_id, wait_seconds }),
  };
}
