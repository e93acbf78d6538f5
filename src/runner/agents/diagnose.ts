import { stripVTControlCharacters } from 'node:util';
import type { AttemptReason } from '../../runs/Unattended.js';
import type { Agent } from './Agent.js';

export interface Failure {
  readonly reason: AttemptReason;
  readonly message: string;
}

interface Sign {
  readonly reason: AttemptReason;
  readonly patterns: readonly RegExp[];
  readonly advice?: (agent: Agent) => string;
}

/** EX_TEMPFAIL, by which a command asks to be tried again later. */
const TRY_LATER = 75;
/** Of each end of what it said. */
const READ_CHARACTERS = 2000;
const QUOTED_CHARACTERS = 250;

/**
 * The clients share no exit codes, so their failures are told by their words. The first sign that fits decides.
 * A number counts only where it is called a status, and not as a line in a stack trace.
 */
const signs: readonly Sign[] = [
  // This complaint quotes the step's own schema, whose words mean nothing here.
  { reason: 'crash', patterns: [/structured.output/i] },
  {
    reason: 'unavailable',
    patterns: [/trusted (directory|folder)/i],
    advice: () => 'Make the folder one that it trusts, or give it the flag that it names in "agentArgs".',
  },
  {
    reason: 'unavailable',
    patterns: [/credit balance|insufficient.quota|out of credits/i],
    advice: () => 'Add credit to its account.',
  },
  {
    reason: 'unavailable',
    patterns: [/prompt is too long|context.(length|window)|input exceeds the maximum|input token count/i],
    advice: () => 'The step is too long for its model. Have the program put the bulk in a file.',
  },
  {
    reason: 'rateLimit',
    patterns: [
      /(^|(status|code|error|http)\W{1,4})(429|503|529)\b/im,
      /rate.?limit|too many requests|overloaded|high demand|resource.exhausted/i,
      /(?<!disk )quota|usage limit|hit your (\w+ )?limit/i,
    ],
  },
  {
    reason: 'unavailable',
    patterns: [
      /(^|(status|code|error|http)\W{1,4})(401|403)\b/im,
      /not (logged|signed) in|logged out|please .{0,20}(log|sign) ?in\b|unauthori[sz]ed|auth method/i,
      /(failed to|unable to|not) authenticate|authentication.(failed|error|required)|missing environment variable/i,
      /(invalid|missing|incorrect).{0,12}api.?key|api.?key.{0,20}(not valid|invalid|missing|environment variable)/i,
    ],
    advice: (agent) => agent.toLogIn,
  },
];

/** Tells from the words of an agent that failed whether to try again, to back off or to stop. */
export function diagnose(agent: Agent, ending: string, words: string, exitCode?: number | null): Failure {
  const said = stripVTControlCharacters(endsOf(words.trim(), READ_CHARACTERS));
  const sign = signs.find(({ patterns }) => patterns.some((pattern) => pattern.test(said)));
  const quoted = said && `It said: ${JSON.stringify(endsOf(said.replace(/\s+/g, ' '), QUOTED_CHARACTERS))}.`;
  return {
    reason: exitCode === TRY_LATER ? 'rateLimit' : (sign?.reason ?? 'crash'),
    message: [`${agent.name} ${ending}.`, quoted, sign?.advice?.(agent)].filter(Boolean).join(' '),
  };
}

function endsOf(text: string, length: number): string {
  return text.length > 2 * length ? `${text.slice(0, length)} … ${text.slice(-length)}` : text;
}
