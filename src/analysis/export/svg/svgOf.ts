import { drawingOf } from './drawingOf.js';
import { element, escapeXml } from './element.js';
import type { Layout } from './Layout.js';
import type { Part } from './Part.js';
import { styleSheet } from './styleSheet.js';

/** A self-contained picture. */
export function svgOf(layout: Layout): string {
  const { width, height, shapes } = layout;
  const parts = [
    element('title', {}, escapeXml(shapes[0]?.state.name ?? '')),
    element('style', {}, styleSheet()),
    element('rect', { class: 'page', width, height, rx: 10 }),
    ...drawingOf(layout).map(markupOf),
  ];
  const size = { width, height, viewBox: `0 0 ${width} ${height}` };
  const attributes = { xmlns: 'http://www.w3.org/2000/svg', class: 'stepchart', role: 'img', ...size };
  return element('svg', attributes, `\n${parts.join('\n')}\n`);
}

function markupOf(part: Part | string): string {
  return typeof part === 'string'
    ? escapeXml(part)
    : element(part.name, part.attributes, ...part.children.map(markupOf));
}
