import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { currentAddress, replaceQuery } from '../address.js';
import { Icon } from '../parts/Icon.js';

/** Steps through the journal. Without a chosen entry, the page follows the run. */
export function Timeline({ head, chosen }: { head: number; chosen?: number }): VNode {
  const at = chosen ?? head;
  const goTo = (seq?: number): void =>
    replaceQuery({ at: seq === undefined || seq > head ? undefined : Math.max(1, seq) });
  // From the address, which is ahead of the page when a key is held down.
  const stepBy = (entries: number): void =>
    goTo(Math.min(Number(currentAddress().query.get('at') ?? head), head) + entries);

  useEffect(() => {
    function onKeyDown({ key, target, ctrlKey, metaKey, altKey }: KeyboardEvent): void {
      const isTyping = target instanceof Element && target.closest('dialog, textarea, select, input:not([type=range])');
      // Some keyboards type brackets with AltGr, which counts as Ctrl and Alt together.
      if (isTyping || metaKey || ctrlKey !== altKey) return;
      if (key === '[' || key === 'j') stepBy(-1);
      if (key === ']' || key === 'k') stepBy(1);
      if (key === 'Escape') goTo();
    }
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, [head]);

  return (
    <nav class={`timeline${at < head ? ' is-past' : ''}`} aria-label="Time travel">
      <button type="button" aria-label="First entry" title="First entry" disabled={at === 1} onClick={() => goTo(1)}>
        <Icon name="first" />
      </button>
      <button
        type="button"
        aria-label="Previous entry"
        title="Previous entry ([)"
        disabled={at === 1}
        onClick={() => stepBy(-1)}
      >
        <Icon name="previous" />
      </button>
      <button
        type="button"
        aria-label="Next entry"
        title="Next entry (])"
        disabled={chosen === undefined}
        onClick={() => stepBy(1)}
      >
        <Icon name="next" />
      </button>
      <input
        type="range"
        aria-label="Entry"
        min={1}
        max={head}
        value={at}
        onInput={({ currentTarget }) => goTo(currentTarget.valueAsNumber)}
      />
      <output>
        {at.toLocaleString('en')} of {head.toLocaleString('en')}
      </output>
      <button
        type="button"
        class={chosen === undefined ? '' : 'primary'}
        title="Follow the run (Esc)"
        disabled={chosen === undefined}
        onClick={() => goTo()}
      >
        Now
      </button>
    </nav>
  );
}
