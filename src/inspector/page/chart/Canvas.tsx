import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Box, Layout } from '../../../analysis/export/svg/Layout.js';
import { Icon, type IconName } from '../parts/Icon.js';
import { Camera } from './Camera.js';

const PAN = 60;
const ZOOM = 1.3;

interface Props {
  readonly layout: Layout;
  /** The states to keep in sight. */
  readonly focus: readonly string[];
  readonly children: ComponentChildren;
}

interface Tool {
  readonly key: string;
  readonly icon: IconName;
  readonly label: string;
  readonly use: () => void;
}

/** Pan and zoom, by pointer, touch, buttons or keys. */
export function Canvas({ layout, focus, children }: Props): VNode {
  const [svg, content, camera] = [useRef<SVGSVGElement>(null), useRef<SVGGElement>(null), useRef<Camera>()];
  const whole = { x: 0, y: 0, width: layout.width, height: layout.height };
  const follow = (): void => camera.current?.frame(whole, boxAround(layout, focus));

  useLayoutEffect(() => {
    if (!svg.current || !content.current) return;
    camera.current ??= new Camera(svg.current, content.current);
    const followUnlessHeld = (): void => void (camera.current?.isHeld || follow());
    const observer = new ResizeObserver(followUnlessHeld);
    followUnlessHeld();
    observer.observe(svg.current);
    return () => observer.disconnect();
  }, [layout, focus.join('\n')]);

  function showWhole(): void {
    if (camera.current) camera.current.isHeld = true;
    camera.current?.frame(whole, undefined);
  }
  function followAgain(): void {
    if (camera.current) camera.current.isHeld = false;
    follow();
  }
  const tools: Tool[] = [
    { key: '+', icon: 'plus', label: 'Zoom in', use: () => camera.current?.zoomBy(ZOOM) },
    { key: '-', icon: 'minus', label: 'Zoom out', use: () => camera.current?.zoomBy(1 / ZOOM) },
    { key: '0', icon: 'fit', label: 'Show the whole chart', use: showWhole },
    { key: 'f', icon: 'target', label: 'Follow the active states', use: followAgain },
  ];
  function onKeyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [x, y] = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key] ?? [];
    const tool = tools.find(({ key }) => key === event.key.replace('=', '+'));
    if (x !== undefined && y !== undefined) camera.current?.panBy(x * PAN, y * PAN);
    else if (tool) tool.use();
    else return;
    event.preventDefault();
  }

  return (
    <div class="canvas">
      <svg
        ref={svg}
        class="stepchart"
        role="application"
        aria-label="Statechart. Arrow keys pan, plus and minus zoom, 0 shows all."
        tabindex={0}
        onKeyDown={onKeyDown}
      >
        <g ref={content}>{children}</g>
      </svg>
      <div class="tools">
        {tools.map(({ key, icon, label, use }) => (
          <button key={key} type="button" aria-label={label} title={`${label} (${key})`} onClick={use}>
            <Icon name={icon} />
          </button>
        ))}
      </div>
    </div>
  );
}

/** Around the innermost of these states or, without any, the first state. */
function boxAround({ shapes }: Layout, states: readonly string[]): Box | undefined {
  const leaves = shapes.filter(({ role, state }) => role === 'state' && state.children.length === 0);
  const found = leaves.filter(({ state }) => states.includes(state.path));
  const boxes = found.length > 0 ? found : leaves.toSorted((a, b) => a.y - b.y).slice(0, 1);
  if (boxes.length === 0) return undefined;
  const [x, y] = [Math.min(...boxes.map(({ x }) => x)), Math.min(...boxes.map(({ y }) => y))];
  const width = Math.max(...boxes.map((box) => box.x + box.width)) - x;
  return { x, y, width, height: Math.max(...boxes.map((box) => box.y + box.height)) - y };
}
