import type { VNode } from 'preact';
import type { RunLine } from '../../api.js';
import { useNow } from '../live/useNow.js';
import { Icon } from './Icon.js';

export function IdleMark({ run: { idleAt } }: { run: RunLine }): VNode | null {
  const now = useNow();
  if (idleAt === undefined || Date.parse(idleAt) > now) return null;
  return (
    <span
      class="idle"
      title="Nothing has moved for a long time. Its agent may have stopped: ask one to resume the run."
    >
      <Icon name="clock" /> idle
    </span>
  );
}
