import { liquid } from '../programs/charts/liquid.js';
import { messageOf } from '../values/text.js';

/** Liquid's filters that need what QuickJS lacks: Intl, time zones, base64 and hashes. Each is a function of its arguments. */
const LENT = /^(date(_to_\w+)?|base64_(en|de)code|(hmac_)?sha256)$/;

/** Inside the sandbox: has those filters worked out by the host, so that a chart renders as it does outside. */
export function borrowFilters(ask: (request: string) => string): void {
  const { engine, library } = liquid();
  for (const name of Object.keys(engine.filters).filter((one) => LENT.test(one))) {
    engine.registerFilter(name, (...values: unknown[]) => {
      const { value, error } = JSON.parse(ask(JSON.stringify([name, ...values.map(library.toValue)])));
      if (error !== undefined) throw new Error(error);
      return value;
    });
  }
}

/** Outside: answers such a request. Only a chart's realm, which holds no code of the program, can make one. */
export function lendFilter(request: string): string {
  try {
    const [name, input, ...values] = JSON.parse(request);
    if (!LENT.test(name)) throw new Error('There is no such filter.');
    const operands = values.map((_: unknown, index: number) => `values[${index}]`).join(', ');
    return JSON.stringify({
      value: liquid().engine.evalValueSync(`input | ${name}${operands && `: ${operands}`}`, { input, values }),
    });
  } catch (error) {
    return JSON.stringify({ error: messageOf(error) });
  }
}
