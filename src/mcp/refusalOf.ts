import { ErrorCode, isInitializeRequest, isJSONRPCRequest } from '@modelcontextprotocol/sdk/types.js';
import { isRecord } from '../values/json.js';

/** The answer to a message that is not well formed. The SDK would give a wrong code, or leave its sender waiting. */
export function refusalOf(message: unknown): object | undefined {
  const refusal = (code: ErrorCode, text: string): object => {
    const id = isRecord(message) && ['string', 'number'].includes(typeof message.id) ? message.id : null;
    return { jsonrpc: '2.0', id, error: { code, message: text } };
  };
  if (message === undefined) return refusal(ErrorCode.ParseError, 'Each line must be one JSON-RPC 2.0 message.');
  if (!isRecord(message) || message.jsonrpc !== '2.0')
    return refusal(ErrorCode.InvalidRequest, 'A message must be an object with "jsonrpc": "2.0".');
  if (!wantsAnswer(message)) return undefined;
  if (message.method === 'initialize' && !isInitializeRequest(message))
    return refusal(
      ErrorCode.InvalidParams,
      'initialize needs a protocolVersion, capabilities, and clientInfo with a name and a version.',
    );
  if (isJSONRPCRequest(message)) return undefined;
  return refusal(
    ErrorCode.InvalidRequest,
    'A request has only jsonrpc, an id that is text or a whole number, a method, and perhaps an object as params. ' +
      'A progressToken in its _meta is text or a whole number too.',
  );
}

export function wantsAnswer(message: object): boolean {
  return 'id' in message && !('result' in message) && !('error' in message);
}
