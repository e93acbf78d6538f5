import type { Readable } from 'node:stream';
import type { Transport } from '@modelcontextprotocol/sdk/shared/transport.js';
import { ErrorCode, type JSONRPCMessage } from '@modelcontextprotocol/sdk/types.js';
import { isRecord, tryParseJson } from '../values/json.js';
import { limits, mebibytes } from '../values/limits.js';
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
    if (!('id' in message && message.id === REPLAY_ID)) this.#write(`${JSON.stringify(message)}\n`);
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

  #receive(message: unknown): void {
    if (isRecord(message) && message.jsonrpc === '2.0') {
      this.onmessage?.(message as JSONRPCMessage);
      return;
    }
    const code = message === undefined ? ErrorCode.ParseError : ErrorCode.InvalidRequest;
    const id = isRecord(message) ? (message.id ?? null) : null;
    void this.send({ jsonrpc: '2.0', id, error: { code, message: 'Each line must be one JSON-RPC 2.0 message.' } });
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
