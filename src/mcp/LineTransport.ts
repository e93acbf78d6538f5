import type { Readable } from 'node:stream';
import type { Transport } from '@modelcontextprotocol/sdk/shared/transport.js';
import { ErrorCode, type JSONRPCMessage } from '@modelcontextprotocol/sdk/types.js';
import { tryParseJson } from '../values/json.js';
import { limits, mebibytes } from '../values/limits.js';
import { Batches } from './Batches.js';
import { refusalOf, wantsAnswer } from './refusalOf.js';
import { REPLAY_ID } from './tools.js';

const NEWLINE = 0x0a;
/** Enough of each end of an oversized message to find its id, which clients write first or last. */
const END_BYTES = 256;
const ID = String.raw`"id"\s*:\s*(\d+|"[^"\\]*")`;
const ID_FIRST = new RegExp(`^\\s*\\{[^{]*?${ID}`);
const ID_LAST = new RegExp(`${ID}[^}]*\\}\\s*$`);

/**
 * MCP over standard input and output. The SDK's own transport copies its whole buffer for each chunk, and falls silent
 * for good after one message over 10 MiB; this one answers that message with an error, and goes on.
 */
export class LineTransport implements Transport {
  onmessage?: (message: JSONRPCMessage) => void;
  onclose?: () => void;
  readonly #input: Readable;
  readonly #write: (text: string) => void;
  readonly #batches = new Batches((answers) => this.#writeLine(answers));
  #chunks: Buffer[] = [];
  #bytes = 0;

  constructor(input: Readable, write: (text: string) => void) {
    this.#input = input;
    this.#write = write;
  }

  async start(): Promise<void> {
    this.#input.on('data', (chunk: Buffer) => this.#read(chunk)).resume();
    this.#input.prependListener('end', () => this.#finishLine());
  }

  async send(message: object): Promise<void> {
    const answered = 'id' in message && !('method' in message) ? message.id : undefined;
    if (answered !== REPLAY_ID && !this.#batches.settle(answered, message)) this.#writeLine(message);
  }

  async close(): Promise<void> {
    this.#input.pause();
    this.onclose?.();
  }

  #read(chunk: Buffer): void {
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, start)) {
      this.#add(chunk.subarray(start, end));
      this.#finishLine();
      start = end + 1;
    }
    if (start < chunk.length) this.#add(chunk.subarray(start));
  }

  #add(part: Buffer): void {
    this.#chunks.push(part);
    this.#bytes += part.length;
    if (this.#bytes <= limits.messageBytes) return;
    const kept = Buffer.concat(this.#chunks);
    this.#chunks = [Buffer.concat([kept.subarray(0, END_BYTES), kept.subarray(-END_BYTES)])];
  }

  #finishLine(): void {
    const line = Buffer.concat(this.#chunks).toString().trim();
    const isTooLarge = this.#bytes > limits.messageBytes;
    this.#chunks = [];
    this.#bytes = 0;
    if (isTooLarge) this.#refuseAsTooLarge(line);
    else if (line !== '') this.#receive(tryParseJson(line));
  }

  #receive(value: unknown): void {
    const isBatch = Array.isArray(value) && value.length > 0;
    const [messages, refusals]: [JSONRPCMessage[], object[]] = [[], []];
    for (const message of isBatch ? value : [value]) {
      const refusal = refusalOf(message);
      if (refusal) refusals.push(refusal);
      else messages.push(message);
    }
    if (isBatch) this.#batches.open(messages.filter(wantsAnswer).map(idOf), refusals);
    else if (refusals[0]) void this.send(refusals[0]);
    for (const message of messages) {
      if ('method' in message && message.method === 'notifications/cancelled')
        this.#batches.settle(message.params?.requestId);
      this.onmessage?.(message);
    }
  }

  #writeLine(value: object): void {
    this.#write(`${JSON.stringify(value)}\n`);
  }

  #refuseAsTooLarge(ends: string): void {
    const id = tryParseJson((ID_FIRST.exec(ends) ?? ID_LAST.exec(ends))?.[1] ?? 'null');
    const message =
      `The message is over ${mebibytes(limits.messageBytes)}, and the limit for a result or params is ` +
      `${mebibytes(limits.payloadBytes)}. Write the bulk to a file and send its path.`;
    const text = JSON.stringify({ ok: false, error: 'TooLarge', message });
    const isToolCall = id !== null && ends.includes('tools/call');
    const answer = isToolCall
      ? { result: { content: [{ type: 'text', text }], isError: true } }
      : { error: { code: ErrorCode.InvalidRequest, message } };
    void this.send({ jsonrpc: '2.0', id, ...answer });
  }
}

function idOf(message: JSONRPCMessage): unknown {
  return 'id' in message ? message.id : undefined;
}
