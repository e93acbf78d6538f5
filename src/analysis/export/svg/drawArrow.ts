import { rounded } from './element.js';
import type { Point } from './Layout.js';
import { type Part, part } from './Part.js';

const CORNER = 8;
const HEAD = 8;

/** A line with round corners, and its head. The head is a shape and no marker, so that it needs no id. */
export function drawArrow(points: readonly Point[]): Part[] {
  const [start, ...rest] = points.filter((point, index) => distance(point, points[index + 1]) > 0.01);
  const tip = rest.pop();
  if (!start || !tip) return [];
  const corners = rest.map((corner, index) => {
    const [before, after] = [rest[index - 1] ?? start, rest[index + 1] ?? tip];
    const radius = Math.min(CORNER, distance(corner, before) / 2, distance(corner, after) / 2);
    return `L${at(toward(corner, before, radius))}Q${at(corner)} ${at(toward(corner, after, radius))}`;
  });
  const base = toward(tip, rest.at(-1) ?? start, HEAD);
  const wing = (side: number): Point => ({ x: base.x + side * (tip.y - base.y), y: base.y - side * (tip.x - base.x) });
  return [
    part('path', { class: 'line', d: `M${at(start)}${corners.join('')}L${at(base)}` }),
    part('path', { class: 'head', d: `M${at(tip)}L${at(wing(0.5))}L${at(wing(-0.5))}z` }),
  ];
}

function distance(from: Point, to: Point | undefined): number {
  return to ? Math.hypot(to.x - from.x, to.y - from.y) : Number.POSITIVE_INFINITY;
}

function toward(from: Point, to: Point, length: number): Point {
  const share = length / distance(from, to);
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

function at({ x, y }: Point): string {
  return `${rounded(x)} ${rounded(y)}`;
}
