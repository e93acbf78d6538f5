import { drawArrow } from './drawArrow.js';
import { rounded } from './element.js';
import { icons } from './icons.js';
import type { Arrow, Box, Layout, PlacedText, Shape } from './Layout.js';
import { type Part, part } from './Part.js';
import { fonts, ICON_ROOM, lineHeight } from './TextBlock.js';

/** All that is drawn, from the bottom up. Each state is a group with its path as `data-state`. */
export function drawingOf({ shapes: [root, ...shapes], arrows }: Layout): Part[] {
  const containers = shapes.filter(isContainer);
  return [
    ...(root ? [part('g', {}, titleOf(root), ...drawText(root.text))] : []),
    ...shapes.map(drawShape),
    ...arrows.map((arrow) => edgeGroup(arrow, 'arrow', drawArrow(arrow.points))),
    // Text comes last, so that no line runs over it.
    ...containers.map(drawHeading),
    ...arrows.flatMap((arrow) => drawLabel(arrow, containers)),
  ];
}

function isContainer({ role, state }: Shape): boolean {
  return role === 'state' && state.children.length > 0;
}

function drawShape(shape: Shape): Part {
  const { role, state, x, y, width, height, text } = shape;
  if (role === 'initial') return part('circle', { class: 'dot', cx: x + width / 2, cy: y + height / 2, r: width / 2 });
  if (role !== 'state') return part('g', { class: 'marker' }, rect('box', shape, height / 2), ...drawText(text, true));
  const isEnd = state.type === 'final' || state.type === 'abort';
  const look = isContainer(shape) ? 'container' : state.type === 'atomic' && state.notes[0]?.kind;
  const classes = ['state', state.type, look, shape.isRegion && 'region'].filter(Boolean).join(' ');
  const radius = isEnd || state.type === 'history' ? 16 : 7;
  return part(
    'g',
    { class: classes, 'data-state': state.path },
    titleOf(shape),
    rect('box', shape, radius),
    ...(isEnd ? [rect('ring', shape, radius - 4, -4)] : []),
    ...(isContainer(shape)
      ? []
      : drawText(
          text,
          text.lines.every(({ style }) => style === 'name'),
        )),
  );
}

function drawHeading(shape: Shape): Part {
  return part('g', { class: 'heading' }, titleOf(shape), rect('plate panel', shape.text, 3), ...drawText(shape.text));
}

function drawLabel(arrow: Arrow, containers: readonly Box[]): Part[] {
  const { edge, label } = arrow;
  if (!edge || !label) return [];
  const isOnPanel = containers.some(
    ({ x, y, width, height }) => label.x > x && label.x < x + width && label.y > y && label.y < y + height,
  );
  return [
    edgeGroup(arrow, 'caption', [
      title(edge.label),
      rect(isOnPanel ? 'plate panel' : 'plate', label, 4, 1),
      ...drawText(label, true),
    ]),
  ];
}

function edgeGroup(arrow: Arrow, role: string, content: readonly Part[]): Part {
  const { edge } = arrow;
  const ends = { 'data-source': edge?.source, 'data-target': edge?.target };
  return { ...part('g', { class: `${role} ${edge?.kind ?? 'initial'}`, ...ends }, ...content), arrow };
}

function drawText({ x, y, width, lines }: PlacedText, isCentred = false): Part[] {
  let bottom = y;
  return lines.flatMap((line) => {
    const { text, style, note, hasIcon } = line;
    bottom += lineHeight(line);
    const middle = bottom - lineHeight(line) / 2;
    const place = isCentred ? { x: x + width / 2, 'text-anchor': 'middle' } : { x: x + (note ? ICON_ROOM : 0) };
    const attributes = { class: note ? `${style} of-${note}` : style, ...place, y: middle + 0.35 * fonts[style].size };
    const transform = `translate(${rounded(x)} ${rounded(middle - 7)})`;
    const icon = note && hasIcon ? [part('path', { class: `icon of-${note}`, transform, d: icons[note] })] : [];
    return [...icon, part('text', attributes, text)];
  });
}

function rect(className: string, { x, y, width, height }: Box, rx: number, grow = 0): Part {
  const box = { x: x - grow, y: y - grow, width: width + 2 * grow, height: height + 2 * grow };
  return part('rect', { class: className, ...box, rx });
}

/** All of a state's text, since what is drawn may be cut. */
function titleOf({ state: { name, notes, description } }: Shape): Part {
  return title([name, ...notes.map(({ text }) => text), description].filter(Boolean).join('\n'));
}

function title(text: string): Part {
  return part('title', {}, text);
}
