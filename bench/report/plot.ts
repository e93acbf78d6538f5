import { median } from '../timing.js';
import { amount, type Samples, type Unit } from './Row.js';

interface Bar {
  readonly label: string;
  readonly samples: Samples;
  readonly isOurs: boolean;
}

interface Panel {
  readonly title: string;
  readonly unit: Unit;
  readonly bars: readonly Bar[];
}

const [WIDTH, MARGIN, BARS_AT, LONGEST_BAR, LINE] = [820, 24, 345, 375, 26];

// It brings its own background, so it is legible also where the page's theme is not the system's.
const STYLE = `
  svg { --paper: #fff; --ink: #1f2328; --faint: #59636e; --edge: #d1d9e0; --ours: #0969da; --peer: #afb8c1; }
  @media (prefers-color-scheme: dark) {
    svg { --paper: #0d1117; --ink: #f0f6fc; --faint: #9198a1; --edge: #3d444d; --ours: #4493f8; --peer: #59636e; }
  }
  text { font: 14px system-ui, sans-serif; fill: var(--ink); }
  .paper { fill: var(--paper); stroke: var(--edge); }
  .title { font-size: 18px; font-weight: 600; }
  .heading, text.ours { font-weight: 600; }
  .note { font-size: 13px; fill: var(--faint); }
  rect.ours { fill: var(--ours); }
  rect.peer { fill: var(--peer); }
  .range { stroke: var(--ink); fill: none; }`;

function text(kind: string, x: number, y: number, words: string): string {
  return `<text class="${kind}" x="${x}" y="${y}">${words}</text>`;
}

function drawPanel({ title, unit, bars }: Panel, top: number): string[] {
  const longest = Math.max(...bars.flatMap(({ samples }) => samples));
  const xOf = (value: number): number => Math.round(BARS_AT + (LONGEST_BAR * value) / longest);
  const drawn = bars.flatMap(({ label, samples, isOurs }, index) => {
    const [y, kind] = [top + LINE * (index + 1), isOurs ? 'ours' : 'peer'];
    const [least, most] = [xOf(Math.min(...samples)), xOf(Math.max(...samples))];
    return [
      text(kind, MARGIN + 12, y, label),
      `<rect class="${kind}" x="${BARS_AT}" y="${y - 14}" width="${Math.max(1, xOf(median(samples)) - BARS_AT)}" height="18"/>`,
      ...(most > least ? [`<path class="range" d="M${least} ${y - 9}v8m0 -4H${most}m0 -4v8"/>`] : []),
      text(kind, most + 8, y, amount(median(samples), unit)),
    ];
  });
  return [text('heading', MARGIN, top, title), ...drawn];
}

/** Bars from zero, each panel on a linear scale of its own. */
export function plot(title: string, panels: readonly Panel[]): string {
  let top = 96;
  const drawn = panels.flatMap((panel) => {
    const lines = drawPanel(panel, top);
    top += LINE * (panel.bars.length + 1) + 16;
    return lines;
  });
  const height = top - 18;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" height="${height}" role="img">`,
    `<title>${title}</title>`,
    `<style>${STYLE}\n</style>`,
    `<rect class="paper" x="0.5" y="0.5" width="${WIDTH - 1}" height="${height - 1}" rx="8"/>`,
    text('title', MARGIN, 36, title),
    text(
      'note',
      MARGIN,
      58,
      'Shorter is better. Bars are medians; lines span the rounds. Synced: each commit is on disk before the answer.',
    ),
    ...drawn,
    '</svg>\n',
  ].join('\n');
}
