import type { Ways } from '../../procedure/findWays.js';
import type { Edge } from '../../procedure/Graph.js';

/** "deploy", in "OK to deploy?" and "Shall I deploy?". */
const VERB_ASKED_ABOUT =
  /^\W*(?:(?:(?:is it )?(?:ok|okay|ready|safe) to|(?:shall|should|may|can) (?:i|we)|really) )?(\p{L}+)/iu;
const VERDICTS = /^(approve|accept|review|confirm|check|verify|sign)$/i;

/** Whether a gate is asked ahead of its step. It is, above all, where a refusal afterwards would come too late. */
export function comesBefore(
  { type, prompt }: { readonly type: string; readonly prompt: string },
  state: string,
  { on, back }: Ways<Edge>,
  isFirst: boolean,
): boolean {
  const hasWays = on.length > 1 || back.length > 0;
  if (type === 'input') return true;
  if (type === 'choose') return !hasWays;
  const guarded = /\bbefore\b(.*)/is.exec(prompt)?.[1];
  if (guarded && on.some(({ to }) => mentions(guarded, to))) return false;
  if (guarded && mentions(guarded, state)) return true;
  const [, verb = ''] = VERB_ASKED_ABOUT.exec(prompt) ?? [];
  if (!VERDICTS.test(verb) && mentions(verb, state)) return true;
  return !hasWays && !isFirst && (type !== 'review' || guarded !== undefined);
}

/** "writing" and "it ships" mention the steps `write` and `ship-it`. */
function mentions(text: string, state: string): boolean {
  const stem = (state.split(/[-_]/)[0] ?? '').replace(/e$/, '');
  return text.split(/[^\p{L}]+/u).some((word) => {
    const ending = word.toLowerCase().startsWith(stem) ? word.slice(stem.length) : undefined;
    return ending !== undefined && /^(e?s?|.?(ing|ed)|ment)$/i.test(ending);
  });
}
