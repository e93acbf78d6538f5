import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Layout } from '../../../analysis/export/svg/Layout.js';
import type { Scope, TransitionTally } from '../../api.js';
import { linkWith } from '../address.js';
import { apiUrl } from '../live/request.js';
import { type Loaded, useData } from '../live/useData.js';
import { Empty } from '../parts/Empty.js';
import { Pending } from '../parts/Pending.js';
import { Canvas } from './Canvas.js';
import { Drawing } from './Drawing.js';
import { ItemList } from './ItemList.js';

interface Props {
  readonly name: string;
  /** The keys of the children that were opened, from the outside in. */
  readonly inside: readonly string[];
  readonly scope: Loaded<Scope>;
  readonly tallies?: readonly TransitionTally[];
  readonly flagged?: ReadonlyMap<string, string>;
  readonly focus?: readonly string[];
}

const NONE: readonly TransitionTally[] = [];
const PHASES = { ahead: 'not started', live: '', over: 'ended' };

/** One machine or fan-out of a program, with the way into its children and back out. */
export function Chart({
  name,
  inside,
  scope: { data: scope, problem },
  tallies = NONE,
  flagged = new Map(),
  focus,
}: Props): VNode {
  // The same layout must stay the same object, or the camera would move with each change of the run.
  const drawn = useMemo(() => scope?.drawn, [scope?.drawn && scope.layout]);
  const layoutUrl = scope?.layout && !drawn ? apiUrl(['layouts', scope.layout]) : undefined;
  const read = useData<Layout>(layoutUrl, { isFixed: true });
  const layout: Loaded<Layout> = drawn ? { data: drawn } : read;
  const linkAt = (keys: readonly string[]): string => linkWith({ in: keys, page: undefined, state: undefined });
  const linkInto = (key: string): string => linkAt([...inside, key]);

  function body(): VNode {
    if (!scope) return <Pending problem={problem} />;
    if (scope.items) return <ItemList items={scope.items} linkInto={linkInto} />;
    if (!scope.layout) {
      return (
        <Empty title="Nothing to draw here">
          <p>
            {scope.phase === 'over'
              ? 'This step ended as soon as it began.'
              : 'What this step runs is known once it starts.'}
          </p>
        </Empty>
      );
    }
    if (!layout.data) return <Pending problem={layout.problem} />;
    return (
      <Canvas
        key={layout.data.shapes[0]?.state.name}
        layout={layout.data}
        focus={focus ?? scope.active ?? scope.visited?.slice(-1) ?? []}
      >
        <Drawing layout={layout.data} scope={scope} tallies={tallies} flagged={flagged} linkInto={linkInto} />
      </Canvas>
    );
  }

  return (
    <section class="chart" aria-label="Chart" aria-busy={Boolean(layoutUrl) && layout.url !== layoutUrl}>
      <nav class="crumbs" aria-label="Machines">
        {inside.length > 0 &&
          [name, ...inside].map((key, depth) => (
            <a
              key={depth}
              href={linkAt(inside.slice(0, depth))}
              aria-current={depth === inside.length ? 'location' : undefined}
            >
              {key}
            </a>
          ))}
        {inside.length > 0 && scope?.phase && <span class="faint">{PHASES[scope.phase]}</span>}
        {scope?.children
          .filter(({ state }) => !state)
          .map(({ key }) => (
            <a key={key} class="aside" href={linkInto(key)}>
              {key} ›
            </a>
          ))}
      </nav>
      {body()}
    </section>
  );
}
