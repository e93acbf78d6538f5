import { Server } from '@modelcontextprotocol/sdk/server/index.js';
import {
  type CallToolResult,
  type ElicitRequest,
  ElicitResultSchema,
  ErrorCode,
  ListToolsRequestSchema,
  McpError,
  type Tool,
} from '@modelcontextprotocol/sdk/types.js';
import { version } from '../project/installation.js';
import { errorReply } from '../runs/errorReply.js';
import { isRecord } from '../values/json.js';
import { isBrowseMethod } from './browse/methods.js';
import type { Call, ShowForm } from './Call.js';
import type { Toolbox } from './Toolbox.js';
import { capabilities, instructions, tools } from './tools.js';

export type UseToolbox = (use: (toolbox: Toolbox) => Promise<object>) => Promise<object>;

const FORM_TIMEOUT_MS = 15 * 60_000;
const LONGEST_CLIENT_NAME = 100;
const RESOURCE_NOT_FOUND = -32002;
const protocolCodes: Readonly<Record<string, number>> = {
  NotFound: RESOURCE_NOT_FOUND,
  ProgramNotFound: ErrorCode.InvalidParams,
  InvalidArgument: ErrorCode.InvalidParams,
};

/** The SDK's low-level server, since its McpServer refuses a number sent as text before any handler could take it. */
export function createServer(withToolbox: UseToolbox): Server {
  const server = new Server({ name: 'stepchart', version }, { capabilities, instructions });

  const showForm: ShowForm = async (form, signal) => {
    const request = { method: 'elicitation/create', params: form } as ElicitRequest;
    const answer = await server
      .request(request, ElicitResultSchema, { signal, timeout: FORM_TIMEOUT_MS })
      .catch(() => undefined);
    return answer?.action === 'accept' ? answer.content : undefined;
  };

  server.setRequestHandler(ListToolsRequestSchema, () => ({ tools: tools as unknown as Tool[] }));
  // A registered handler would have each call and its answer parsed three more times, and the tools check their own.
  server.fallbackRequestHandler = async ({ method, params = {} }, { signal, sendNotification }) => {
    if (isBrowseMethod(method))
      return { ...(await withToolbox((toolbox) => toolbox.browse(method, params)).catch(refuse)) };
    if (method !== 'tools/call') throw new McpError(ErrorCode.MethodNotFound, 'Method not found');
    const { name, arguments: args } = params;
    if (typeof name !== 'string' || !(args == null || isRecord(args))) {
      throw new McpError(ErrorCode.InvalidParams, 'A tool call needs a name, and an object as its arguments.');
    }
    const progressToken = params._meta?.progressToken;
    const call: Call = {
      caller: { channel: 'mcp', client: server.getClientVersion()?.name.slice(0, LONGEST_CLIENT_NAME) },
      signal,
      onProgress:
        progressToken === undefined
          ? undefined
          : (progress, message) =>
              void sendNotification({ method: 'notifications/progress', params: { progressToken, progress, message } }),
      showForm: server.getClientCapabilities()?.elicitation?.form ? showForm : undefined,
      onProgramsChanged: () =>
        void Promise.allSettled([server.sendPromptListChanged(), server.sendResourceListChanged()]),
    };
    try {
      return asText(await withToolbox((toolbox) => toolbox.call(name, args ?? {}, call)));
    } catch (error) {
      return { ...asText(errorReply(error)), isError: true };
    }
  };
  return server;
}

/** Clients disagree on whether the model sees `structuredContent`, but all show it text. */
function asText(reply: object): CallToolResult {
  return { content: [{ type: 'text', text: JSON.stringify(reply) }] };
}

/** Only a tool's result can carry an error of ours. Any other request fails with one of the protocol's codes. */
function refuse(thrown: unknown): never {
  const { error, message } = errorReply(thrown);
  throw Object.assign(new Error(message), { code: protocolCodes[error] ?? ErrorCode.InternalError, data: { error } });
}
