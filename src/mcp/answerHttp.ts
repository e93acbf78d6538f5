import { WebStandardStreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js';
import type { Visit } from '../runs/remote/Remote.js';
import { isRecord } from '../values/json.js';
import { isBrowseMethod } from './browse/methods.js';
import { createServer, type UseToolbox } from './createServer.js';
import { refusalOf } from './refusalOf.js';
import { instructions, tools } from './tools.js';

export interface HttpCall {
  readonly visit: Visit;
  /** Resolves when the answer has gone out, or the client has left. */
  readonly gone: Promise<void>;
  /** Gets what the log may say of the call. */
  note(fields: Readonly<Record<string, string | undefined>>): void;
}

const remoteInstructions = instructions.replace(
  /^9\. .*/m,
  "9. This server may be on another machine. Commands and checks run on the server, in the run's workspace: " +
    'they see your edits only once those are there. A path that a step names may be one of the server.',
);
/** No stream stays open on which a change of a list could be told. */
const greeting = { capabilities: { tools: {}, prompts: {}, resources: {} }, instructions: remoteInstructions };
const PLAIN_METHODS = ['initialize', 'notifications/initialized', 'ping', 'tools/list', 'tools/call'];

/** Answers one POST with a server of its own. Nothing is kept, so any replica can take the next. */
export async function answerHttp(
  request: Request,
  body: unknown,
  withToolbox: UseToolbox,
  { visit, gone, note }: HttpCall,
): Promise<Response> {
  const { method, params } = isRecord(body) ? body : ({} as Record<string, unknown>);
  const { name, arguments: args, _meta } = isRecord(params) ? params : ({} as Record<string, unknown>);
  const asked = {
    rpc: typeof method === 'string' && (PLAIN_METHODS.includes(method) || isBrowseMethod(method)) ? method : undefined,
    tool: tools.find((tool) => tool.name === name)?.name,
    run: runIn(args),
  };
  note(asked);
  const isBatch = Array.isArray(body) && body.length > 0;
  const refusal = isBatch ? undefined : refusalOf(body);
  if (refusal) return Response.json(refusal, { status: 400 });
  const server = createServer(withToolbox, {
    greeting,
    visit,
    // The name that a client gives itself comes only with the handshake.
    client: request.headers.get('User-Agent') ?? undefined,
    onReply: (reply) =>
      note({ ...asked, run: runIn(reply) ?? asked.run, error: 'error' in reply ? String(reply.error) : undefined }),
  });
  // Only progress needs a stream, and a plain answer costs less.
  const enableJsonResponse = !(isRecord(_meta) && _meta.progressToken !== undefined);
  const transport = new WebStandardStreamableHTTPServerTransport({ enableJsonResponse });
  await server.connect(transport);
  // Closing aborts the calls, which frees their waits. The transport then never answers.
  const left = gone.then(() => server.close()).then(() => new Response(null, { status: 408 }));
  const response = await Promise.race([transport.handleRequest(request, { parsedBody: body }), left]);
  // The SDK gives a batch's only answer without its array.
  return isBatch && response.status === 200 ? Response.json([await response.json()].flat()) : response;
}

function runIn(value: unknown): string | undefined {
  const id = isRecord(value) ? value.instance_id : undefined;
  return typeof id === 'string' && /^[0-9a-f]{16}$/.test(id) ? id : undefined;
}
