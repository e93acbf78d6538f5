import { setFlagsFromString } from 'node:v8';

/** By Node's major version. V8 prints an error for a flag that it does not know, and from Node 24 none is needed. */
const FLAGS: Readonly<Record<number, string>> = {
  20: '--interrupt-budget=8000',
  22: '--invocation-count-for-turbofan=400',
};

let isDone = false;

/**
 * A step calls many small functions once each, and V8 would leave most of them unoptimised for thousands of steps.
 * Call it at a step and not before, or V8 spends its time on the code that starts the server.
 */
export function optimiseSooner(): void {
  if (isDone) return;
  isDone = true;
  const flag = FLAGS[Number.parseInt(process.versions.node, 10)];
  if (flag) setFlagsFromString(flag);
}
