import type { AnyStateMachine } from 'xstate';
import { actorLogicOf, chartTraitsOf, statesOf } from '../../steps/chart.js';
import { isRecord, type Json } from '../../values/json.js';

/** A data chart's actors are named for their kind and state, as in `command@testing`. */
const CHART_ACTOR = /^([^@]+)@(.*)$/s;

/** Applies `old=new` pairs to states and actors, in each machine that has the new name. */
export class Renaming {
  /** The longest first, so that `a.b=c` wins over `a=d`. */
  readonly #pairs: readonly (readonly [string, string])[];
  readonly #used = new Set<string>();

  constructor(map: Readonly<Record<string, string>>) {
    this.#pairs = Object.entries(map).sort(([a], [b]) => b.length - a.length);
  }

  /** Renaming a state renames the states within it. A nested state may go by its key alone. */
  state(machine: AnyStateMachine, path: string): string {
    const replace = (text: string, [old, name]: readonly [string, string]): string =>
      `.${text}.`.replace(`.${old}.`, () => `.${name}.`).slice(1, -1);
    const candidates = [
      ...this.#pairs.map((pair) => [replace(path, pair), [pair]] as const),
      [this.#pairs.reduce(replace, path), this.#pairs.filter((pair) => replace(path, pair) !== path)] as const,
    ];
    const [renamed, pairs] = candidates.find(([name]) => name !== path && statesOf(machine).has(name)) ?? [path, []];
    for (const [old] of pairs) this.#used.add(old);
    return renamed;
  }

  actor(machine: AnyStateMachine, src: string): string {
    const pair = this.#pairs.find(([old, name]) => old === src && actorLogicOf(machine, name));
    if (pair) this.#used.add(src);
    const [, kind, path] = CHART_ACTOR.exec(src) ?? [];
    const moved = path !== undefined && chartTraitsOf(machine) ? `${kind}@${this.state(machine, path)}` : src;
    return pair?.[1] ?? moved;
  }

  /** Logic written inside an `invoke` has no name of its own, so one such is taken for another. */
  isSameActor(oldSrc: string, src: string): boolean {
    if (oldSrc === src || [oldSrc, src].every((name) => name.startsWith('xstate.invoke.'))) return true;
    const [oldKind, kind] = [oldSrc, src].map((name) => CHART_ACTOR.exec(name)?.[1]);
    if (kind !== undefined && kind === oldKind) return true;
    const isRenamed = this.#pairs.some(([old, name]) => old === oldSrc && name === src);
    if (isRenamed) this.#used.add(oldSrc);
    return isRenamed;
  }

  /** A data chart keeps results under the paths of their states. */
  context(machine: AnyStateMachine, context: Json): Json {
    if (!chartTraitsOf(machine) || !isRecord(context) || !isRecord(context.steps)) return context;
    const steps = Object.entries(context.steps).map(([path, result]) => [this.state(machine, path), result]);
    return { ...context, steps: Object.fromEntries(steps) };
  }

  unused(): string[] {
    return this.#pairs.map(([old]) => old).filter((old) => !this.#used.has(old));
  }
}
