import type { VNode } from 'preact';
import { icons } from '../../../analysis/export/svg/icons.js';

const CIRCLE = 'M1 7a6 6 0 1 0 12 0a6 6 0 1 0-12 0';
const outlines = {
  ...icons,
  clock: `${CIRCLE}M7 3.8V7l2.2 1.4`,
  warning: 'M7 1.5l6 11H1zM7 5.8v3M7 10.6v.1',
  plus: 'M7 2.5v9M2.5 7h9',
  minus: 'M2.5 7h9',
  fit: 'M1.5 5V1.5H5M9 1.5h3.5V5M12.5 9v3.5H9M5 12.5H1.5V9',
  target: 'M3 7a4 4 0 1 0 8 0a4 4 0 1 0-8 0M7 .5v4M7 9.5v4M.5 7h4M9.5 7h4',
  previous: 'M9 2.5L4.5 7L9 11.5',
  next: 'M5 2.5L9.5 7L5 11.5',
  first: 'M3 2.5v9M11 2.5L6.5 7l4.5 4.5',
  fork: 'M3.5 1.5v11M3.5 9c0-3 7-1.5 7-5V1.5',
  theme: 'M12.5 8.6A5.8 5.8 0 1 1 5.4 1.5a4.7 4.7 0 0 0 7.1 7.1z',
  download: 'M7 1.5v8M3.8 6.5L7 9.7l3.2-3.2M2 12.5h10',
};

export type IconName = keyof typeof outlines;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="glyph" viewBox="0 0 14 14" aria-hidden="true">
      <path d={outlines[name]} />
    </svg>
  );
}
