import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { plain } from '../../../../values/plain.js';
import type { OpenStep, RunPage } from '../../../api.js';
import { isRemote } from '../../live/token.js';
import { useAction } from '../../live/useAction.js';
import { Alert } from '../../parts/Alert.js';

interface Props {
  readonly run: RunPage;
  readonly step: OpenStep;
  /** Set while a click may have been meant for the approval that stood here before. */
  readonly isHeld: boolean;
}

/** No key answers by itself, and no choice is made beforehand: only a press of a button does. */
export function ApprovalForm({ run, step: { step = 0, choices }, isHeld }: Props): VNode {
  const { act, isBusy, problem } = useAction(run.id);
  const [note, setNote] = useState('');
  const [choice, setChoice] = useState<string>();
  if (!run.mayDecide && isRemote)
    return <p class="faint">Your token only reads. To decide, sign in with one that approves.</p>;
  if (!run.mayDecide) {
    return (
      <p class="faint">
        This inspector only reads, because it was started without a terminal. In one, run <code>stepchart inspect</code>{' '}
        or{' '}
        <code>
          stepchart approve {run.id} --step {step}
        </code>
        {choices && `, with --choice and one of: ${choices.map(plain).join(', ')}`}.
      </p>
    );
  }
  return (
    <div class="decide">
      {choices && (
        <fieldset>
          <legend>Choose one</legend>
          {choices.map((one) => (
            <label key={one} class="choice">
              <input type="radio" name={`choice-${step}`} checked={one === choice} onChange={() => setChoice(one)} />
              {plain(one)}
            </label>
          ))}
        </fieldset>
      )}
      <textarea
        aria-label="Note"
        placeholder="A note (optional)"
        rows={2}
        value={note}
        onInput={({ currentTarget }) => setNote(currentTarget.value)}
      />
      <Alert problem={problem} />
      <div class="buttons">
        <button type="button" disabled={isBusy || isHeld} onClick={() => act({ type: 'reject', step, note })}>
          Reject
        </button>
        <button
          type="button"
          class="primary"
          disabled={isBusy || isHeld || (choices && choice === undefined)}
          onClick={() => act({ type: 'approve', step, note, choice })}
        >
          Approve
        </button>
      </div>
    </div>
  );
}
