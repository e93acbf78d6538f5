import type { Decision } from '../../runs/answer.js';

/** Only a plain yes, or a choice by its name or number, approves. What is neither that nor a no gives undefined. */
export function decisionIn(line: string, choices: readonly string[] | undefined): Omit<Decision, 'by'> | undefined {
  const [said = '', ...rest] = line.split(':');
  const [word, note] = [said.trim(), rest.length > 0 ? rest.join(':').trim() : undefined];
  // The question offers numbers and n, so those come before a choice of the same name.
  const named = /^no?$/i.test(word) ? undefined : choices?.find((choice) => choice === word);
  const choice = (/^\d+$/.test(word) ? choices?.[Number(word) - 1] : undefined) ?? named;
  if (choice !== undefined) return { approved: true, choice, note };
  if (!choices && /^y(es)?$/i.test(word)) return { approved: true, note };
  const rejection = /^\s*no?(?:$|[\s:,.!]+)(.*)/i.exec(line);
  return rejection ? { approved: false, note: rejection[1]?.trim() } : undefined;
}
