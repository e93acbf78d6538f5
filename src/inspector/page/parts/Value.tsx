import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { count } from '../../../values/count.js';
import { plain } from '../../../values/plain.js';
import { LongText } from './LongText.js';

const AT_ONCE = 50;
const OPEN_LEVELS = 2;
const OPEN_MEMBERS = 8;

/** Any JSON as a tree. What is deep or long is drawn only once it is opened. */
export function Value({ value, depth = 0 }: { value: unknown; depth?: number }): VNode {
  const [shown, setShown] = useState(AT_ONCE);
  if (typeof value === 'string' && value !== '') return <LongText text={value} />;
  const members = membersOf(value);
  if (members.length === 0) return <code class="literal">{JSON.stringify(value) ?? 'nothing'}</code>;
  return (
    <div class="tree">
      {members.slice(0, shown).map(([name, member]) => (
        <Member key={name} name={plain(name)} value={member} depth={depth + 1} />
      ))}
      {members.length > shown && (
        <button type="button" class="link" onClick={() => setShown(shown * 4)}>
          Show more of the other {members.length - shown}
        </button>
      )}
    </div>
  );
}

function Member({ name, value, depth }: { name: string; value: unknown; depth: number }): VNode {
  const size = membersOf(value).length;
  const [isOpen, setOpen] = useState(depth <= OPEN_LEVELS && size <= OPEN_MEMBERS);
  if (size === 0) {
    return (
      <div class="member">
        <span class="key">{name}</span>
        <Value value={value} />
      </div>
    );
  }
  return (
    <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        <span class="key">{name}</span>{' '}
        <span class="faint">{count(size, Array.isArray(value) ? 'item' : 'field')}</span>
      </summary>
      {isOpen && <Value value={value} depth={depth} />}
    </details>
  );
}

function membersOf(value: unknown): [string, unknown][] {
  return typeof value === 'object' && value !== null ? Object.entries(value) : [];
}
