import { Server, type ServerOptions } from '@modelcontextprotocol/sdk/server/index.js';
import {
  type CallToolResult,
  type ElicitRequest,
  ElicitResultSchema,
  ErrorCode,
} from '@modelcontextprotocol/sdk/types.js';
import { version } from '../project/installation.js';
import type { Caller } from '../runs/Run.js';
import type { Visit } from '../runs/remote/Remote.js';
import { type ErrorReply, errorReply } from '../runs/view/errorReply.js';
import { isRecord } from '../values/json.js';
import { isBrowseMethod } from './browse/methods.js';
import type { Call, ShowForm } from './Call.js';
import type { Toolbox } from './Toolbox.js';
import { capabilities, instructions, tools } from './tools.js';

export type UseToolbox = (use: (toolbox: Toolbox) => Promise<object>) => Promise<object>;

/** What differs over HTTP, where a server answers one request. */
export interface OverHttp {
  readonly greeting: Pick<ServerOptions, 'capabilities' | 'instructions'>;
  readonly visit: Visit;
  readonly client?: string;
  readonly onReply: (reply: object) => void;
}

/** The SDK would make an Ajv for each server, to check the answers to forms that it sends itself. It sends none. */
const jsonSchemaValidator = {
  getValidator(): never {
    throw new Error('No schema is checked by the SDK');
  },
};

const FORM_TIMEOUT_MS = 15 * 60_000;
const LONGEST_CLIENT_NAME = 100;
const RESOURCE_NOT_FOUND = -32002;
const protocolCodes: Readonly<Record<string, number>> = {
  NotFound: RESOURCE_NOT_FOUND,
  ProgramNotFound: ErrorCode.InvalidParams,
  InvalidArgument: ErrorCode.InvalidParams,
};

/** Where the SDK's server and the specification, or its own clients, disagree. */
class MendedServer extends Server {
  constructor(...parameters: ConstructorParameters<typeof Server>) {
    super(...parameters);
    // The SDK's clients ignore the cancelling of request 0, so the first form would stay open after its approval has gone.
    Object.assign(this, { _requestMessageId: 1 });
  }

  /** A server that offers no tasks must take a call that asks for one as a plain call. */
  protected override assertTaskHandlerCapability(): void {}
}

/** The SDK's low-level server, since its McpServer refuses a number sent as text before any handler could take it. */
export function createServer(withToolbox: UseToolbox, http?: OverHttp): Server {
  const greeting = http?.greeting ?? { capabilities, instructions };
  const server = new MendedServer({ name: 'stepchart', version }, { ...greeting, jsonSchemaValidator });
  const visit = http?.visit;
  const replyTo = visit?.remote.replyTo ?? errorReply;

  function callerNow(): Caller {
    const client = (http ? http.client : server.getClientVersion()?.name)?.slice(0, LONGEST_CLIENT_NAME);
    return { channel: 'mcp', client, ...(visit && { user: visit.remote.name, remote: true }) };
  }

  const showForm: ShowForm = async (form, signal) => {
    const request = { method: 'elicitation/create', params: form } as ElicitRequest;
    const answer = await server
      .request(request, ElicitResultSchema, { signal, timeout: FORM_TIMEOUT_MS })
      .catch(() => undefined);
    return answer?.action === 'accept' ? answer.content : undefined;
  };

  // A registered handler would have each call and its answer parsed three more times, and the tools check their own.
  server.fallbackRequestHandler = async ({ method, params = {} }, { signal, sendNotification }) => {
    const isKnown = method === 'tools/call' || method === 'tools/list' || isBrowseMethod(method);
    if (!isKnown) throw protocolError(ErrorCode.MethodNotFound, 'Method not found');
    if (params.cursor && method.endsWith('/list'))
      throw protocolError(ErrorCode.InvalidParams, 'This list has one page, and no cursor. Ask without one.');
    if (method === 'tools/list') return { tools };
    if (isBrowseMethod(method)) {
      const browsing = withToolbox((toolbox) => toolbox.browse(method, params, visit));
      return { ...(await browsing.catch((error) => refuse(replyTo(error)))) };
    }
    const { name, arguments: args } = params;
    if (typeof name !== 'string' || !(args == null || isRecord(args))) {
      throw protocolError(ErrorCode.InvalidParams, 'A tool call needs a name, and an object as its arguments.');
    }
    const progressToken = params._meta?.progressToken;
    const call: Call = {
      caller: callerNow(),
      visit,
      signal,
      onProgress:
        progressToken === undefined
          ? undefined
          : (progress, message) =>
              void sendNotification({ method: 'notifications/progress', params: { progressToken, progress, message } }),
      showForm: !http && server.getClientCapabilities()?.elicitation?.form ? showForm : undefined,
      onProgramsChanged: () =>
        void Promise.allSettled([server.sendPromptListChanged(), server.sendResourceListChanged()]),
    };
    const reply = await withToolbox((toolbox) => toolbox.call(name, args ?? {}, call)).catch(replyTo);
    http?.onReply(reply);
    return 'error' in reply ? { ...asText(reply), isError: true } : asText(reply);
  };
  return server;
}

/** Clients disagree on whether the model sees `structuredContent`, but all show it text. */
function asText(reply: object): CallToolResult {
  return { content: [{ type: 'text', text: JSON.stringify(reply) }] };
}

/** Only a tool's result can carry an error of ours. Any other request fails with one of the protocol's codes. */
function refuse({ error, message }: ErrorReply): never {
  throw protocolError(protocolCodes[error] ?? ErrorCode.InternalError, message, { error });
}

/** The SDK's McpError puts its code into its message, and a client then puts it there again. */
function protocolError(code: number, message: string, data?: object): Error {
  return Object.assign(new Error(message), { code, data });
}
