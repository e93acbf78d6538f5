import type { Context } from 'hono';
import type { ContentfulStatusCode } from 'hono/utils/http-status';

const SERVER_ERROR = -32000;

/** Every refusal has the form of a JSON-RPC error, which is what MCP clients show. */
export function refuse(
  context: Context,
  status: ContentfulStatusCode,
  message: string,
  { headers = {}, code = SERVER_ERROR }: { headers?: Record<string, string>; code?: number } = {},
): Response {
  return context.json({ jsonrpc: '2.0', error: { code, message }, id: null }, status, headers);
}
