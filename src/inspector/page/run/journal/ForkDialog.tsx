import type { VNode } from 'preact';
import { linkTo } from '../../address.js';
import { useAction } from '../../live/useAction.js';
import { Dialog } from '../../parts/Dialog.js';

export function ForkDialog({ id, step, onClose }: { id: string; step: number; onClose: () => void }): VNode {
  const { act, ...acting } = useAction(id);
  async function onConfirm(): Promise<void> {
    const acted = await act({ type: 'fork', step });
    if (acted) location.assign(linkTo(['runs', acted.id]));
  }
  return (
    <Dialog title={`Fork from step ${step}?`} verb="Fork" {...acting} onConfirm={onConfirm} onClose={onClose}>
      <p>A new run begins at the moment when step {step} was issued. This one stays as it is.</p>
      <p class="faint">Files in the workspace are not put back as they were.</p>
    </Dialog>
  );
}
