import { borrow, type Lent, lend } from './lending.js';

/** QuickJS has these methods but no locales, so it would give other text, or another order, without a word. */
const LENT = [
  [String, 'localeCompare'],
  [Number, 'toLocaleString'],
  [Date, 'toLocaleString'],
  [Date, 'toLocaleDateString'],
  [Date, 'toLocaleTimeString'],
] as const;

/** Inside the sandbox: has those methods worked out by the host. */
export function borrowLocales(lent: Lent): void {
  for (const [index, [type, name]] of LENT.entries()) {
    function borrowed(this: unknown, ...values: unknown[]): unknown {
      // JSON has no NaN and no undefined, so the subject crosses as text and each argument in a box.
      const subject = String(type === String ? this : Number(this));
      return borrow(lent, [index, subject, values.map((value) => ({ value }))], RangeError);
    }
    Object.defineProperty(type.prototype, name, { value: borrowed });
  }
}

/** Outside: answers such a request, which any program can make. */
export const lendLocale = lend((index: unknown, subject: string, boxes: { value: unknown }[]) => {
  const [type, name] = LENT[Number(index)] as (typeof LENT)[number];
  const target = type === Date ? new Date(Number(subject)) : type(subject);
  const values = boxes.map(({ value }) => value);
  return Reflect.get(type.prototype, name).apply(target, values);
});
