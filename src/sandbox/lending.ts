import { messageOf } from '../values/text.js';

/** A function of the host that a realm may call. Only text crosses. */
export type Lent = (request: string) => string;

/** Outside the sandbox: makes `work` such a function. Its arguments, its value and its error cross as JSON. */
export function lend(work: (...request: never[]) => unknown): Lent {
  return (request) => {
    try {
      return JSON.stringify({ value: work(...(JSON.parse(request) as never[])) });
    } catch (error) {
      return JSON.stringify({ error: messageOf(error) });
    }
  };
}

/** Inside: calls it, and throws its error as a `Failure`. */
export function borrow(lent: Lent, request: readonly unknown[], Failure: ErrorConstructor = Error): unknown {
  const { value, error } = JSON.parse(lent(JSON.stringify(request)));
  if (error !== undefined) throw new Failure(error);
  return value;
}
