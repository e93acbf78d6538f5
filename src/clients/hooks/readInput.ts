import type { Readable } from 'node:stream';
import { decodeText } from '../../project/readText.js';
import { isRecord, tryParseJson } from '../../values/json.js';
import { limits } from '../../values/limits.js';

const WAIT_MS = 2000;

/** A hook's JSON object, as soon as it is whole: the input may never be closed. Undefined if none comes. */
export function readInput(input: Readable): Promise<Record<string, unknown> | undefined> {
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    let bytes = 0;
    const finish = (value?: Record<string, unknown>): void => {
      clearTimeout(timer);
      input.destroy();
      resolve(value);
    };
    // Input that came while this process was held up is read first.
    const timer = setTimeout(() => setImmediate(finish), WAIT_MS);
    input.on('end', finish).on('error', () => finish());
    input.on('data', (chunk: Buffer) => {
      chunks.push(chunk);
      bytes += chunk.length;
      if (bytes > limits.payloadBytes) return finish();
      const value = /\}[\s\0]*$/.test(chunk.subarray(-64).toString('latin1')) && parse(Buffer.concat(chunks));
      if (isRecord(value)) finish(value);
    });
  });
}

function parse(bytes: Buffer): unknown {
  try {
    return tryParseJson(decodeText(bytes, 'standard input'));
  } catch {
    return undefined;
  }
}
