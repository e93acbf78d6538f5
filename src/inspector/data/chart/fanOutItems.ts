import type { ActorNode, MachineNode } from '../../../engine/RunState.js';
import { itemId } from '../../../steps/itemIds.js';
import type { Masker } from '../../../telemetry/masking/Masker.js';
import { isRecord, type Json } from '../../../values/json.js';
import type { Item, Items, Progress } from '../../api.js';
import { preview } from '../preview.js';
import { type Actor, canOpen, itemOf } from './Actor.js';

const PAGE = 100;

interface Context {
  readonly items: readonly Json[];
  readonly outputs: readonly Json[];
  readonly open: number;
}

/** How the last item of a fan-out that is over came out. The snapshots hold only the moment before. */
export interface Ending {
  readonly key?: string;
  readonly hasFailed: boolean;
  readonly output?: Json;
}

function contextOf(node: ActorNode | undefined): Context | undefined {
  if (node?.kind !== 'machine' || !isRecord(node.context)) return undefined;
  // A snapshot does not name a machine's logic, and a user's own context may have these keys too.
  const isFanOut =
    /^items,outputs,open(?:,concurrency)?$/.test(Object.keys(node.context).join()) &&
    node.states.every((state) => ['', 'working', 'failing', 'finished'].includes(state));
  return isFanOut ? (node.context as unknown as Context) : undefined;
}

/** Undefined unless the node is a fan-out's. */
export function progressOfFanOut(node: ActorNode | undefined): Progress | undefined {
  const context = contextOf(node);
  return context && { current: context.outputs.length - context.open, of: context.items.length };
}

/** One page of a fan-out's items: by default, that with the first one still open. */
export function fanOutItems(fanOut: Actor, masker: Masker, ending?: Ending, page?: number): Items {
  const { items = [], outputs = [] } = contextOf(fanOut.node) ?? {};
  const statuses = items.map((_, index): Item['status'] => {
    const key = itemId(index);
    if (key === ending?.key) return ending.hasFailed ? 'failed' : 'done';
    if (itemOf(fanOut, key)?.node) return ending ? 'stopped' : 'open';
    if (index >= outputs.length) return ending ? 'stopped' : 'waiting';
    const output = outputs[index];
    return isRecord(output) && output.failed === true && 'error' in output ? 'failed' : 'done';
  });
  const shown = page ?? Math.floor(Math.max(statuses.indexOf('open'), 0) / PAGE);
  const rows = items.slice(shown * PAGE, (shown + 1) * PAGE).map((input, offset): Item => {
    const index = shown * PAGE + offset;
    const item = itemOf(fanOut, itemId(index)) as Actor;
    const output = item.key === ending?.key ? ending.output : outputs[index];
    return {
      key: item.key,
      status: statuses[index] ?? 'waiting',
      input: preview(masker.value(isRecord(input) && typeof input.text === 'string' ? input.text : input)),
      output: output == null ? undefined : preview(masker.value(output)),
      state: ending ? undefined : (item.node as MachineNode | undefined)?.states?.at(-1),
      canOpen: canOpen(item.kind),
    };
  });
  const count = (status: Item['status']): number => statuses.filter((one) => one === status).length;
  return {
    total: items.length,
    done: count('done'),
    failed: count('failed'),
    page: shown,
    pages: Math.ceil(items.length / PAGE),
    rows,
  };
}
