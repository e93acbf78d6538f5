import { fonts } from './TextBlock.js';

type Pair = readonly [light: string, dark: string];

const page: Pair = ['#ffffff', '#14181f'];
const panel: Pair = ['#f5f7fa', '#1b212b'];
const card: Pair = ['#ffffff', '#242c38'];
const ink: Pair = ['#1b2330', '#e9eef5'];
const muted: Pair = ['#556173', '#a6b2c3'];
const border: Pair = ['#8793a5', '#6b788c'];
const red: Pair = ['#b42318', '#ff9c91'];
const amber: Pair = ['#8a5700', '#f0c063'];

/** For each kind of state or step: the colour of its outline and note, and that of its box. */
const kinds: Readonly<Record<string, readonly [line: Pair, fill: Pair]>> = {
  instruction: [
    ['#1d5bbf', '#8fbaff'],
    ['#edf4ff', '#1a2940'],
  ],
  command: [
    ['#0b6b70', '#6fd6d8'],
    ['#e8f8f8', '#153033'],
  ],
  approval: [
    ['#a04608', '#ffb27d'],
    ['#fff3e8', '#38271a'],
  ],
  effect: [
    ['#a1286e', '#f7a1d0'],
    ['#fdeff7', '#371f2e'],
  ],
  fanOut: [
    ['#6639ba', '#c6aaff'],
    ['#f4efff', '#2a2342'],
  ],
  program: [
    ['#56660a', '#c5d870'],
    ['#f5f8e4', '#292e17'],
  ],
  machine: [
    ['#3f4c8c', '#b0bbf2'],
    ['#eff1fa', '#232841'],
  ],
  final: [
    ['#17703a', '#7cd99a'],
    ['#ecf9f0', '#172f21'],
  ],
  abort: [red, ['#fef0ee', '#391e1e']],
};

const SHAPES = [
  'text{font-family:system-ui,-apple-system,"Segoe UI",Helvetica,Arial,sans-serif}',
  ...Object.entries(fonts).map(
    ([style, font]) => `text.${style}{font-size:${font.size}px;font-weight:${'bold' in font ? 600 : 400}}`,
  ),
  '.box{stroke-width:1.4}',
  '.line,.icon,.ring{fill:none;stroke-width:1.3;stroke-linejoin:round;stroke-linecap:round}',
];

const DASHES = [
  '.region>.box{stroke-dasharray:7 4}',
  '.marker>.box,.history>.box,.abort>.ring{stroke-dasharray:3 3}',
  '.error>.line{stroke-dasharray:6 4}',
  '.delay>.line,.default>.line{stroke-dasharray:1 4;stroke-width:1.8}',
];

function colours(pick: (pair: Pair) => string): string[] {
  const paint = (selector: string, fill?: Pair, stroke?: Pair): string =>
    `${selector}{${[fill && `fill:${pick(fill)}`, stroke && `stroke:${pick(stroke)}`].filter(Boolean).join(';')}}`;
  const note = (kind: string, colour: Pair): string[] => [
    paint(`text.of-${kind}`, colour),
    paint(`.icon.of-${kind}`, undefined, colour),
  ];
  const arrow = (selector: string, colour: Pair): string[] => [
    paint(`${selector}>.line`, undefined, colour),
    paint(`${selector}>.head`, colour),
  ];
  return [
    paint('.page,.plate', page),
    paint('text,.dot', ink),
    paint('text.note,text.description', muted),
    paint('.icon', undefined, muted),
    paint('.box', card, border),
    paint('.panel,.container>.box', panel),
    ...arrow('.arrow', muted),
    ...arrow('.error', red),
    ...arrow('.delay', amber),
    paint('.error>text', red),
    paint('.delay>text', amber),
    ...note('gate', amber),
    ...Object.entries(kinds).flatMap(([kind, [line, fill]]) => [
      paint(`.${kind}>.box`, fill, line),
      paint(`.${kind}>.ring`, undefined, line),
      ...note(kind, line),
    ]),
  ];
}

/** So that the picture can stand inside a page. */
function scoped(rules: readonly string[]): string {
  return rules
    .map((rule) => rule.replace(/^[^{]+/, (selectors) => selectors.replace(/^|(?<=,)/g, '.stepchart ')))
    .join('\n');
}

/** For a file. It has no CSS variables, which some converters lack. */
export function styleSheet(): string {
  const [light, dark] = [colours(([light]) => light), colours(([, dark]) => dark)];
  return `\n${scoped([...SHAPES, ...light, ...DASHES])}\n@media (prefers-color-scheme:dark){\n${scoped(dark)}\n}\n`;
}

/** For a page that sets its own `color-scheme`. */
export function pageStyleSheet(): string {
  return scoped([...SHAPES, ...colours(([light, dark]) => `light-dark(${light},${dark})`), ...DASHES]);
}
