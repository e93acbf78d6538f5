import type { AnyEventObject } from 'xstate';
import { stepError } from '../../steps/stepError.js';
import { getOwn, isRecord, type Json, type JsonObject, setOwn } from '../../values/json.js';
import type { Scope } from './compileTemplate.js';
import { type DrawnState, lineageOf } from './Drawing.js';
import type { Moment } from './Memory.js';

/** Keeps each state's last result, and shows it to templates as `steps.<state>`. */
export class StepResults {
  readonly #stateOfActor = new Map<string, string>();
  /** The ways to name each state that has a result: its path, its id, and its key if no other has that. */
  readonly #spellings = new Map<string, string[][]>();
  readonly #states = new Set<DrawnState>();

  add(actorId: string, state: DrawnState): void {
    this.#stateOfActor.set(actorId, state.state);
    this.#states.add(state);
  }

  get spellings(): ReadonlyMap<string, readonly (readonly string[])[]> {
    if (this.#spellings.size === this.#states.size) return this.#spellings;
    const states = [...this.#states];
    const topKeys = new Set(states.map((state) => keysOf(state)[0]));
    const shortNames = ({ key, config: { id } }: DrawnState): Set<string> =>
      new Set(typeof id === 'string' ? [key, id] : [key]);
    const counts = new Map<string, number>();
    for (const name of states.flatMap((state) => [...shortNames(state)])) counts.set(name, (counts.get(name) ?? 0) + 1);
    for (const state of states) {
      const short = [...shortNames(state)].filter((name) => name && counts.get(name) === 1 && !topKeys.has(name));
      const dotted = keysOf(state).length > 1 ? [[state.state]] : [];
      this.#spellings.set(state.state, [keysOf(state), ...short.map((name) => [name]), ...dotted]);
    }
    return this.#spellings;
  }

  /** With the result that `event` brings, so that a guard sees it before any action has kept it. */
  after({ context: { steps }, event }: Moment): JsonObject {
    const state = /^xstate\.(done|error)\.actor\./.test(event.type) ? this.#stateOfActor.get(event.actorId) : undefined;
    return state === undefined ? steps : { ...steps, [state]: resultIn(event) };
  }

  scopeAt(moment: Moment): Scope {
    const { context: memory, event } = moment;
    const results = this.after(moment);
    const steps: Record<string, unknown> = {};
    // Parents come first, so that a child's result is added to its parent's and not lost under it.
    for (const state of Object.keys(results).sort()) {
      for (const names of this.spellings.get(state) ?? []) put(steps, names, results[state]);
    }
    const shown = event.chosen ? { ...event, note: memory.note ?? '' } : event;
    return { params: memory.params, context: memory.context, event: shown, steps };
  }
}

function keysOf(state: DrawnState): string[] {
  return lineageOf(state)
    .slice(0, -1)
    .map(({ key }) => key)
    .reverse();
}

function resultIn(event: AnyEventObject): Json {
  return 'error' in event ? { ...stepError(event.error), failed: true } : (event.output ?? null);
}

function put(holder: Record<string, unknown>, [name, ...rest]: readonly string[], result: unknown): void {
  if (name === undefined) return;
  if (rest.length === 0) {
    setOwn(holder, name, result);
    return;
  }
  const existing = getOwn(holder, name);
  const copy = isRecord(existing) ? { ...existing } : {};
  setOwn(holder, name, copy);
  put(copy, rest, result);
}
