import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { plain } from '../../../values/plain.js';

const AT_FIRST = 20_000;

/** Text from an agent or a command, as it was written. A browser stalls on megabytes, so more comes on request. */
export function LongText({
  text,
  kind = 'prose',
  whole = false,
}: {
  text: string;
  kind?: 'prose' | 'code';
  whole?: boolean;
}): VNode {
  const [shown, setShown] = useState(whole ? Number.POSITIVE_INFINITY : AT_FIRST);
  return (
    <div class={`long ${kind}`}>
      {plain(text.slice(0, shown))}
      {text.length > shown && (
        <button type="button" class="link" onClick={() => setShown(shown * 10)}>
          Show more of the other {(text.length - shown).toLocaleString('en')} characters
        </button>
      )}
    </div>
  );
}
