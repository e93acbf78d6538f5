// What the engine and programs expect of Node, beyond the language. It is set up before any other module runs.
import { messageOf } from '../../values/text.js';
import { borrowLocales } from '../lentLocales.js';
import { cloneOf } from './cloneOf.js';

/** The only ways out of the sandbox. Only a chart's realm has `filter`. */
const { print, locate, locale, filter } = globalThis as unknown as {
  print(line: string): void;
  locate(stack: string): string;
  locale(request: string): string;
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

/** The engine needs only `byteLength`. To a program, the rest is as missing as Node's other globals. */
const Buffer = new Proxy(
  { byteLength },
  {
    get(own, key) {
      if (key !== 'byteLength') throw new ReferenceError("'Buffer' is not defined");
      return own[key];
    },
  },
);

const PRINTING = 'log info warn error debug trace dir table group groupCollapsed';
const SILENT = 'groupEnd time timeLog timeEnd count countReset clear';
const methods = (names: string, method: unknown): object =>
  Object.fromEntries(names.split(' ').map((name) => [name, method]));

borrowLocales(locale);
Object.assign(globalThis, {
  print: undefined,
  locate: undefined,
  locale: undefined,
  filter: undefined,
  console: {
    ...methods(PRINTING, log),
    ...methods(SILENT, () => {}),
    assert: (holds: unknown, ...values: unknown[]) => (holds ? undefined : log('Assertion failed:', ...values)),
  },
  Buffer,
  structuredClone: (value: unknown) => cloneOf(value),
});
