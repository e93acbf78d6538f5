import type { AnyMachineSnapshot, AnyStateNode } from 'xstate';
import { matches } from '../../steps/eventNames.js';
import { candidatesOf } from '../events/matching.js';
import { isLeaf, leavesRegion, lineageOf, type Transition } from '../tree.js';
import type { BareMachine } from './BareMachine.js';
import { guardOutcomes } from './guardOutcomes.js';
import type { Slice } from './Slice.js';

/** Transitions that are taken together. An empty choice leaves the event unhandled. */
export type Choice = readonly Transition[];

const MOST_CHOICES = 5000;

/** Lists every set of transitions that XState could select, as the guards go one way or the other. */
export class Selector {
  readonly #listening = new Map<string, readonly AnyStateNode[]>();

  constructor(
    readonly bare: BareMachine,
    readonly slice: Slice,
  ) {}

  onEvent(snapshot: AnyMachineSnapshot, event: string): Choice[] {
    const listening = this.#regionsListening(snapshot, event);
    const within = (state: AnyStateNode): Choice[] => {
      if (this.slice.regions.has(state)) return listening.includes(state) ? this.#exitsOf(state, event) : [[]];
      const children = snapshot._nodes.filter(({ parent }) => parent === state).sort((a, b) => a.order - b.order);
      return product(children.map(within)).flatMap((inner) =>
        inner.length > 0 ? [inner] : this.#firstOf(candidatesOf(state, event), snapshot),
      );
    };
    const choices = within(this.bare.machine.root);
    return listening.length > 0 ? withoutTwins(choices.flatMap(subsetsOf)) : choices;
  }

  eventless(snapshot: AnyMachineSnapshot): Choice[] {
    const { regions, hidden } = this.slice;
    const listening = this.#regionsListening(snapshot, '');
    const leaves = snapshot._nodes.filter((state) => regions.has(state) || (isLeaf(state) && !hidden.has(state)));
    const ofLeaves = leaves.map((leaf) => {
      const shown = lineageOf(leaf).filter((state) => !hidden.has(state));
      return this.#firstOf(
        shown.flatMap((state) => this.bare.partsOf(state).always),
        snapshot,
      );
    });
    const choices = product([...ofLeaves, ...listening.map((region) => this.#exitsOf(region, ''))]);
    const distinct = choices.map((choice) => [...new Set(choice)]);
    // XState tries these in the order in which the regions last moved, which a configuration does not record.
    return withoutTwins(listening.length > 0 ? distinct.flatMap(subsetsOf) : distinct).flatMap((choice) =>
      choice.length > 1 && choice.some(affectsOthers) ? ordersOf(choice) : [choice],
    );
  }

  isHeardByHiddenRegion(snapshot: AnyMachineSnapshot, event: string): boolean {
    return this.#regionsListening(snapshot, event).length > 0;
  }

  #firstOf(candidates: readonly Transition[], snapshot: AnyMachineSnapshot): Choice[] {
    const choices: Choice[] = [];
    for (const candidate of candidates) {
      const outcomes = guardOutcomes(candidate.guard, snapshot, this.slice.hidden);
      if (outcomes.includes(true)) choices.push([candidate]);
      if (!outcomes.includes(false)) return choices;
    }
    return [...choices, []];
  }

  /** A hidden region that takes an event may keep any other transition from being taken. */
  #regionsListening({ _nodes: active }: AnyMachineSnapshot, event: string): AnyStateNode[] {
    const regions =
      this.#listening.get(event) ??
      [...this.slice.regions].flatMap(([region, { transitions }]) => (transitions.some(takes(event)) ? [region] : []));
    this.#listening.set(event, regions);
    return regions.filter((region) => active.includes(region));
  }

  #exitsOf(region: AnyStateNode, event: string): Choice[] {
    const exits = this.slice.regions.get(region)?.exits.filter(takes(event)) ?? [];
    return [[], ...exits.map((exit) => [exit])];
  }
}

function takes(event: string): (transition: Transition) => boolean {
  return ({ eventType }) => (event === '' ? eventType === '' : matches(eventType, event));
}

function affectsOthers(transition: Transition): boolean {
  const { source, actions } = transition;
  const lineage = lineageOf(source);
  const regions = lineage.filter(({ parent }) => parent?.type === 'parallel');
  return actions.length > 0 || !isLeaf(source) || regions.some((region) => leavesRegion(transition, region));
}

function product(factors: readonly Choice[][]): Choice[] {
  return factors.reduce<Choice[]>(
    (choices, factor) => bounded(choices.flatMap((choice) => factor.map((more) => [...choice, ...more]))),
    [[]],
  );
}

function subsetsOf(choice: Choice): Choice[] {
  return product(choice.map((transition) => [[transition], []]));
}

function ordersOf(choice: Choice): Choice[] {
  if (choice.length < 2) return [choice];
  return bounded(
    choice.flatMap((first, index) => ordersOf(choice.toSpliced(index, 1)).map((rest) => [first, ...rest])),
  );
}

function withoutTwins(choices: readonly Choice[]): Choice[] {
  const all = [...new Set(choices.flat())];
  return [...new Map(choices.map((choice) => [choice.map((one) => all.indexOf(one)).join(), choice])).values()];
}

function bounded(choices: Choice[]): Choice[] {
  if (choices.length > MOST_CHOICES) throw new RangeError('One microstep has too many outcomes to list.');
  return choices;
}
