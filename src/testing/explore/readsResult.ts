import type { Command, Machines } from '../../engine/Command.js';
import type { RunState } from '../../engine/RunState.js';
import { stepInTime } from '../../runs/applyCommand.js';
import type { Json } from '../../values/json.js';
import { objectOf } from '../values/jsonParts.js';
import { watching } from './watch.js';

/** Whether the program looks at what an effect returned, or at what a command printed. */
export function readsResult(
  machines: Machines,
  { state, now }: { state: RunState; now: number },
  command: Extract<Command, { type: 'effect' }>,
): boolean {
  let wasRead = false;
  // The engine copies an object, but passes a function on as it is, and refuses to store one.
  const probe = new Proxy(() => {}, {
    get(_, key) {
      wasRead ||= key !== 'exitCode' || command.output === undefined;
      return Reflect.get(objectOf(command.output), key);
    },
  }) as unknown as Json;
  const attempt = (output: Json | undefined): RunState =>
    stepInTime(machines, state, { ...command, output }, now).state;
  const { value: probed, passages } = watching(() => attempt(probe));
  if (command.output !== undefined) return wasRead;
  // A guard may compare the result without reading anything of it. If no guard passes, nothing is taken at all.
  const taken = passages.filter(({ transition, event }) => transition && event.output === probe);
  const isGuarded = taken.some(({ state, event }) => state.transitions.get(event.type)?.some(({ guard }) => guard));
  const hasStuck = taken.length === 0 && probed.outcome !== undefined;
  return wasRead || isGuarded || hasStuck || JSON.stringify(probed) !== JSON.stringify(attempt(undefined));
}
