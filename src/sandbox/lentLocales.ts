import { messageOf } from '../values/text.js';

/** QuickJS has these methods but no locales, so it would give other text, or another order, without a word. */
const LENT = [
  [String, 'localeCompare'],
  [Number, 'toLocaleString'],
  [Date, 'toLocaleString'],
  [Date, 'toLocaleDateString'],
  [Date, 'toLocaleTimeString'],
] as const;

/** Inside the sandbox: has those methods worked out by the host. */
export function borrowLocales(ask: (request: string) => string): void {
  for (const [index, [type, name]] of LENT.entries()) {
    function borrowed(this: unknown, ...values: unknown[]): unknown {
      // JSON has no NaN and no undefined, so the subject crosses as text and each argument in a box.
      const subject = String(type === String ? this : Number(this));
      const { value, error } = JSON.parse(ask(JSON.stringify([index, subject, values.map((value) => ({ value }))])));
      if (error !== undefined) throw new RangeError(error);
      return value;
    }
    Object.defineProperty(type.prototype, name, { value: borrowed });
  }
}

/** Outside: answers such a request, which any program can make. */
export function lendLocale(request: string): string {
  try {
    const [index, subject, boxes] = JSON.parse(request);
    const [type, name] = LENT[Number(index)] as (typeof LENT)[number];
    const target = type === Date ? new Date(Number(subject)) : type(subject);
    const values = boxes.map(({ value }: { value: unknown }) => value);
    return JSON.stringify({ value: Reflect.get(type.prototype, name).apply(target, values) });
  } catch (error) {
    return JSON.stringify({ error: messageOf(error) });
  }
}
