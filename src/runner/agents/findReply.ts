import { withTimeLimit } from '../../programs/withTimeLimit.js';
import type { Reply } from '../../runs/answer.js';
import { isRecord, type Json, tryParseJson } from '../../values/json.js';
import { validatorFor } from '../../values/schema.js';
import { GIVE_UP } from './Agent.js';
import { jsonSpans } from './jsonSpans.js';

/** An answer comes last, so only so many pieces of each kind are tried, from the end. */
const MOST_TRIED = 100;
/** Markdown's task boxes and footnotes are JSON by accident. */
const MARKUP = /^\[\s*\d*\s*\]$/;

/**
 * The reply in an agent's words: the likeliest piece of JSON that fits the schema, or else the words themselves if they
 * do. Failing both it is the likeliest piece, so that the refusal says what is wrong with that.
 */
export function findReply(words: string, schema: Json): Reply {
  const text = words.trim();
  const whole = tryParseJson(text);
  const replies = (whole === undefined ? piecesOf(text) : [whole, text]).map(replyOf);
  const likeliest = replies.find((reply) => 'result' in reply && isRecord(reply.result)) ?? (replies[0] as Reply);
  try {
    const validate = validatorFor(schema);
    return withTimeLimit(() => replies.find((reply) => 'error' in reply || !validate(reply.result))) ?? likeliest;
  } catch {
    // The engine meets the same slow pattern or deep value, and reports it.
    return likeliest;
  }
}

/** The likeliest first. */
function piecesOf(text: string): Json[] {
  const fenced = text.split(/^[ \t]*(?:```|~~~).*$/m).filter((_, index) => index % 2 === 1);
  const spans = jsonSpans(text);
  const lastLine = text.slice(text.lastIndexOf('\n') + 1);
  const parsed = (texts: readonly string[]): Json[] =>
    texts
      .slice(-MOST_TRIED)
      .reverse()
      .map(tryParseJson)
      .filter((piece) => piece !== undefined);
  return [
    ...parsed(fenced),
    ...parsed([...spans.filter((span) => !MARKUP.test(span)), lastLine]),
    text,
    ...parsed(spans.filter((span) => MARKUP.test(span))),
  ];
}

function replyOf(value: Json): Reply {
  if (!isRecord(value) || !Object.hasOwn(value, GIVE_UP)) return { result: value };
  // A client that enforces a schema fills in this key even when all is well.
  const { [GIVE_UP]: why, ...result } = value as Record<string, Json>;
  return typeof why === 'string' && why.trim() ? { error: why } : { result };
}
