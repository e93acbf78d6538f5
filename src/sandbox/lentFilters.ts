import { liquid } from '../programs/charts/liquid.js';
import { borrow, type Lent, lend } from './lending.js';

/** Liquid's filters that need what QuickJS lacks: Intl, time zones, base64 and hashes. Each is a function of its arguments. */
const LENT = /^(date(_to_\w+)?|base64_(en|de)code|(hmac_)?sha256)$/;

/** Inside the sandbox: has those filters worked out by the host, so that a chart renders as it does outside. */
export function borrowFilters(lent: Lent): void {
  const { engine, library } = liquid();
  for (const name of Object.keys(engine.filters).filter((one) => LENT.test(one))) {
    engine.registerFilter(name, (...values: unknown[]) => borrow(lent, [name, ...values.map(library.toValue)]));
  }
}

/** Outside: answers such a request. Only a chart's realm, which holds no code of the program, can make one. */
export const lendFilter = lend((name: string, input: unknown, ...values: unknown[]) => {
  if (!LENT.test(name)) throw new Error('There is no such filter.');
  const operands = values.map((_, index) => `values[${index}]`).join(', ');
  return liquid().engine.evalValueSync(`input | ${name}${operands && `: ${operands}`}`, { input, values });
});
