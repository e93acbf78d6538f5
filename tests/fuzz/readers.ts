import assert from 'node:assert/strict';
import { fileReaders } from './readers/files.js';
import { messageReaders } from './readers/messages.js';
import { workflowReaders } from './readers/workflows.js';

/**
 * By name. Each has valid `samples`, and a `read` that asserts what must hold of any text. `refusals` are the classes
 * of error by which it may refuse one, and `cost` divides the number of texts that it gets.
 */
export const readers = { ...workflowReaders, ...fileReaders, ...messageReaders };

/** JavaScript's own words, which show that a crash was caught and passed off as a refusal. */
const CRASH =
  /Cannot (read|set|convert|destructure)|is not (a function|iterable)|Maximum call stack|Invalid (\w+ length|time)|\[object /;

/** Gives whether the text was taken. Throws unless that, or a clear refusal, is what came of it. */
export async function tryOn({ read, refusals = [] }, text, desk) {
  try {
    await read(text, desk);
    return true;
  } catch (error) {
    // By name, since the bundled programs get the kit's classes from the build.
    if (!refusals.some(({ name }) => error.constructor.name === name)) throw error;
    assert.doesNotMatch(error.message, CRASH);
    return false;
  } finally {
    assert.deepEqual(Object.keys(Object.prototype), []);
  }
}
