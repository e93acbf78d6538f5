import type { VNode } from 'preact';
import { currentAddress, linkWith } from '../address.js';

interface Props {
  /** Its name in the address. */
  readonly name: string;
  readonly label: string;
  readonly all: string;
  readonly options: readonly (readonly [value: string, text: string])[];
}

export function Filter({ name, label, all, options }: Props): VNode {
  const chosen = currentAddress().query.get(name) ?? '';
  const isListed = chosen === '' || options.some(([value]) => value === chosen);
  return (
    <label class="filter">
      <span>{label}</span>
      <select
        value={chosen}
        onChange={({ currentTarget }) => location.assign(linkWith({ [name]: currentTarget.value, from: undefined }))}
      >
        {[['', all], ...options, ...(isListed ? [] : [[chosen, chosen]])].map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}
