import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport, type StdioServerParameters } from '@modelcontextprotocol/sdk/client/stdio.js';
import { CallToolResultSchema, ElicitRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { confirm } from './narrate.js';

/** Fills in the form that the client shows for an approval. */
export type Person = (question: string) => { decision: string; note: string };

/** One server process, and the MCP client that talks to it. */
export class Connection {
  readonly #transport: StdioClientTransport;
  readonly #client: Client;
  readonly #ended: Promise<void>;

  constructor(server: StdioServerParameters, person?: Person) {
    this.#transport = new StdioClientTransport(server);
    this.#client = new Client(
      { name: 'scripted-agent', version: '1' },
      { capabilities: person ? { elicitation: { form: {} } } : {} },
    );
    this.#ended = new Promise((resolve) => {
      this.#client.onclose = resolve;
    });
    if (person) {
      this.#client.setRequestHandler(ElicitRequestSchema, ({ params }) => ({
        action: 'accept',
        content: person(params.message),
      }));
    }
  }

  open(): Promise<void> {
    return this.#client.connect(this.#transport);
  }

  /** The JSON of a tool's reply. It throws if that is an error. */
  async call<Reply>(name: string, args: Record<string, unknown> = {}): Promise<Reply> {
    const { content, isError } = CallToolResultSchema.parse(await this.#client.callTool({ name, arguments: args }));
    const [block] = content;
    confirm(!isError && block?.type === 'text', `${name} succeeds`, content);
    return JSON.parse(block.text);
  }

  /** Gives the server no chance to save anything. */
  kill(): Promise<void> {
    const { pid } = this.#transport;
    if (pid !== null) process.kill(pid, 'SIGKILL');
    return this.#ended;
  }

  close(): Promise<void> {
    return this.#client.close();
  }
}
