import { stripVTControlCharacters } from 'node:util';
import { clip } from '../text.js';
import { withoutPasses } from './withoutPasses.js';

const BUDGET = 2400;
const HEAD = 200;
const LEAD_IN = 100;

/** How the usual test runners, compilers and linters begin to report a failure. */
const FAILURE = /^[ \t]*(not ok|FAIL|--- FAIL|Traceback|[✖✗×●] |E {3})|\b(\w{0,30}Error|error)[:[]|panicked at/m;

/** A check's output within a budget: its start, its first failure, which may lie anywhere, and its end. */
export function excerptOf(printed: string): string {
  const output = withoutPasses(stripVTControlCharacters(printed));
  const from = output.search(FAILURE) - LEAD_IN;
  if (output.length <= BUDGET || from <= HEAD) return clip(output, BUDGET);
  return `${output.slice(0, HEAD)}\n[…]\n${clip(output.slice(from), BUDGET - HEAD)}`;
}
