const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
const holds = (outer, inner, slack = 0.01) =>
  inner.x >= outer.x - slack &&
  inner.y >= outer.y - slack &&
  inner.x + (inner.width ?? 0) <= outer.x + outer.width + slack &&
  inner.y + (inner.height ?? 0) <= outer.y + outer.height + slack;

/** All that is wrong with a layout's geometry: overlaps, text outside its box, and arrows that miss their state. */
export function layoutFaults({ width, height, shapes: [root, ...shapes], arrows }) {
  const containers = shapes.filter(({ role, state }) => role === 'state' && state.children.length > 0);
  const solids = [
    ...shapes.filter((shape) => !containers.includes(shape)).map((box) => [`${box.role} ${box.state.path}`, box]),
    ...[root, ...containers].map(({ state, text }) => [`heading ${state.path}`, text]),
    ...arrows.filter(({ label }) => label).map(({ edge, label }) => [`label ${edge.label}`, label]),
  ];
  const faults = [];
  for (const [index, [name, box]] of solids.entries()) {
    if (!holds({ x: 0, y: 0, width, height }, box)) faults.push(`${name} is outside the picture`);
    for (const [other, second] of solids.slice(index + 1))
      if (overlap(box, second)) faults.push(`${name} overlaps ${other}`);
    for (const outer of containers) {
      if (overlap(box, outer) && !holds(outer, box)) faults.push(`${name} crosses the border of ${outer.state.path}`);
    }
  }
  for (const shape of shapes) if (!holds(shape, shape.text)) faults.push(`text sticks out of ${shape.state.path}`);
  for (const { edge, points } of arrows.filter(({ edge }) => edge)) {
    const touches = (path, point) => shapes.some((shape) => shape.state.path === path && holds(shape, point, 1.5));
    if (points.length < 2 || !touches(edge.source, points[0]) || !touches(edge.target, points.at(-1))) {
      faults.push(`the arrow from ${edge.source} to ${edge.target} misses`);
    }
  }
  return faults;
}
