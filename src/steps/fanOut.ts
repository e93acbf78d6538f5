import {
  type AnyActorLogic,
  type AnyEventObject,
  createMachine,
  enqueueActions,
  type InputFrom,
  type OutputFrom,
} from 'xstate';
import type { Step } from './inertStep.js';
import { itemId, itemIndex } from './itemIds.js';
import { type StepError, stepError } from './stepError.js';

export interface FanOutOptions<TEach, TMode> {
  /** The step or machine that runs once for each item. */
  readonly each: TEach;
  /** How many items are open at once. The default is 8. */
  readonly concurrency?: number;
  /** `fail`, the default, ends the fan-out at the first failed item; `collect` puts a FailedItem in its place. */
  readonly onItemError?: TMode;
}

export interface FailedItem {
  readonly failed: true;
  readonly error: StepError;
}

type ItemOutput<TEach extends AnyActorLogic, TMode> =
  OutputFrom<TEach> | (TMode extends 'collect' ? FailedItem : never);

/** Stored with runs, as are the state names below: changing them needs a migration. */
interface Context {
  readonly items: readonly unknown[];
  /** One for each item that has been started; null until it ends. */
  readonly outputs: readonly unknown[];
  readonly open: number;
  /** Set where a data chart computes it. */
  readonly concurrency?: number;
}

/** A step that runs `each` for every item, a few at a time. `onDone` gets the outputs in item order. */
export function fanOut<TEach extends AnyActorLogic, TMode extends 'fail' | 'collect' = 'fail'>({
  each,
  concurrency = 8,
  onItemError,
}: FanOutOptions<TEach, TMode>): Step<ItemOutput<TEach, TMode>[], { readonly items: readonly InputFrom<TEach>[] }> {
  if (typeof each?.transition !== 'function') throw new TypeError('fanOut() needs `each`: a step or a machine.');
  checkConcurrency(concurrency);
  if (![undefined, 'fail', 'collect'].includes(onItemError)) {
    throw new TypeError(`The onItemError of a fanOut is "${onItemError}"; it must be "fail" or "collect".`);
  }

  const fillWindow = enqueueActions<Context, AnyEventObject, undefined>(({ context, enqueue }) => {
    const { items, outputs, open } = context;
    const starting = items.slice(
      outputs.length,
      outputs.length + Math.floor(context.concurrency ?? concurrency) - open,
    );
    for (const [offset, input] of starting.entries()) {
      enqueue.spawnChild('each', { id: itemId(outputs.length + offset), input });
    }
    enqueue.assign({ outputs: outputs.concat(starting.map(() => null)), open: open + starting.length });
  });

  const finishItem = enqueueActions<Context, AnyEventObject, undefined>(({ context, event, enqueue }) => {
    const output = 'error' in event ? { failed: true, error: itemError(event) } : (event.output ?? null);
    // A finished child stays in the snapshot until it is stopped, and each one there is restored for every result.
    enqueue.stopChild(event.actorId);
    enqueue.assign({ outputs: context.outputs.with(itemIndex(event.actorId), output), open: context.open - 1 });
  });

  // An error event that no state handles is XState's way to stop the other children and fail the machine.
  const failAll = enqueueActions<Context, AnyEventObject, undefined>(({ event, self, enqueue }) => {
    const error = itemError(event);
    enqueue.sendTo(self, { ...event, error: { ...error, message: `Item ${error.item} failed: ${error.message}` } });
  });

  const machine = createMachine({
    id: 'fanOut',
    types: {} as { context: Context; input: { items: unknown; concurrency?: number } | undefined },
    context: ({ input }) => {
      if (!Array.isArray(input?.items)) throw new TypeError('The input of a fanOut must be { items: [...] }.');
      checkConcurrency(input.concurrency ?? concurrency);
      return { items: input.items, outputs: [], open: 0, concurrency: input.concurrency };
    },
    initial: 'working',
    states: {
      working: {
        entry: fillWindow,
        always: { guard: ({ context }) => context.open === 0, target: 'finished' },
        on: {
          'xstate.done.actor.*': { actions: [finishItem, fillWindow] },
          'xstate.error.actor.*':
            onItemError === 'collect' ? { actions: [finishItem, fillWindow] } : { target: 'failing', actions: failAll },
        },
      },
      failing: {},
      finished: { type: 'final' },
    },
    output: ({ context }) => [...context.outputs],
  });
  return machine.provide({ actors: { each } }) as AnyActorLogic;
}

function checkConcurrency(concurrency: number): void {
  if (!(concurrency >= 1)) throw new TypeError(`The concurrency of a fanOut is ${concurrency}; it must be 1 or more.`);
}

function itemError(event: AnyEventObject): StepError {
  return { ...stepError(event.error), item: itemIndex(event.actorId) };
}
