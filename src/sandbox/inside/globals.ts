// What the engine and programs expect of Node, beyond the language. It is set up before any other module runs.
import { messageOf } from '../../values/text.js';

/** The only ways out of the sandbox, the last for charts alone. Each takes a string. */
const { print, locate, filter } = globalThis as unknown as {
  print(line: string): void;
  locate(stack: string): string;
  filter(request: string): string;
};

export { filter, locate };

function log(...values: unknown[]): void {
  print(values.map(messageOf).join(' '));
}

function byteLength(text: string): number {
  const beyondAscii = text.replace(/[^\u0080-\uffff]+/g, '');
  // A surrogate is half of a character of four bytes.
  return text.length + beyondAscii.length + beyondAscii.replace(/[\u0080-\u07ff\ud800-\udfff]+/g, '').length;
}

Object.assign(globalThis, {
  print: undefined,
  locate: undefined,
  filter: undefined,
  console: { log, info: log, warn: log, error: log, debug: log },
  Buffer: { byteLength },
  structuredClone: (value: unknown) => (value === undefined ? value : JSON.parse(JSON.stringify(value))),
});
