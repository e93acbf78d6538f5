import type { IncomingMessage } from 'node:http';
import type { Handler } from 'hono';
import { answerHttp } from '../mcp/answerHttp.js';
import type { UseToolbox } from '../mcp/createServer.js';
import { tryParseJson } from '../values/json.js';
import { limits, mebibytes } from '../values/limits.js';
import type { Exchange } from './Exchange.js';
import { httpLimits } from './httpLimits.js';
import type { Fields } from './Log.js';
import type { RateLimit } from './RateLimit.js';
import { refuse } from './refuse.js';

const PARSE_ERROR = -32700;
/** The MCP SDK refuses a longer batch whole. */
const LONGEST_BATCH = 100;
const TOO_LARGE =
  `A request may hold ${mebibytes(httpLimits.bodyBytes)} at most, and a result in it ${mebibytes(limits.payloadBytes)}. ` +
  'Nothing has changed. Send less.';

export function mcpRoute(withToolbox: UseToolbox, requests: RateLimit): Handler<Exchange> {
  return async (context) => {
    const { incoming, outgoing } = context.env;
    if (incoming.method !== 'POST')
      return refuse(context, 405, 'This server keeps no sessions or streams. Use POST.', {
        headers: { Allow: 'POST' },
      });
    const gone = new Promise<void>((resolve) => (outgoing.destroyed ? resolve() : outgoing.once('close', resolve)));
    const text = await readBody(incoming);
    if (text === undefined) return refuse(context, 413, TOO_LARGE);
    const body = tryParseJson(text);
    if (body === undefined) return refuse(context, 400, 'The body must be JSON.', { code: PARSE_ERROR });

    const visit = context.get('visit');
    // Each message of a batch counts, and the guard has counted one.
    if (Array.isArray(body) && body.length > 1)
      requests.take(visit.remote.name, Math.min(body.length, LONGEST_BATCH) - 1);
    const note = (noted: Fields): void => context.set('noted', noted);
    return answerHttp(context.req.raw, body, withToolbox, { visit, gone, note });
  };
}

/** Gives undefined as soon as the body is known to be too large. */
async function readBody(incoming: IncomingMessage): Promise<string | undefined> {
  if (Number(incoming.headers['content-length']) > httpLimits.bodyBytes) return undefined;
  const chunks: Buffer[] = [];
  let bytes = 0;
  // The connection must stay, to carry the refusal.
  for await (const chunk of incoming.iterator({ destroyOnReturn: false })) {
    bytes += chunk.length;
    if (bytes > httpLimits.bodyBytes) return undefined;
    chunks.push(chunk);
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}
