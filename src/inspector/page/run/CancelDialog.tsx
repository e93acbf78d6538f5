import type { VNode } from 'preact';
import { useAction } from '../live/useAction.js';
import { Dialog } from '../parts/Dialog.js';

export function CancelDialog({ id, onClose }: { id: string; onClose: () => void }): VNode {
  const { act, ...acting } = useAction(id);
  async function onConfirm(fields: FormData): Promise<void> {
    if (await act({ type: 'cancel', note: String(fields.get('note')) })) onClose();
  }
  return (
    <Dialog
      title="Cancel this run?"
      verb="Cancel the run"
      isDangerous
      {...acting}
      onConfirm={onConfirm}
      onClose={onClose}
    >
      <p>It ends for good, with the commands that it is running. Its journal stays, and can be forked.</p>
      <label class="field">
        Reason
        <input name="note" placeholder="Optional" autocomplete="off" />
      </label>
    </Dialog>
  );
}
