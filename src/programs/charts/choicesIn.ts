import { type AnyEventObject, raise } from 'xstate';
import { CHOICE_GUARD } from '../../steps/chart.js';
import type { Ask, Option } from './ask.js';
import type { Compilation } from './Compilation.js';
import { remember } from './compileActions.js';
import { type DrawnState, type DrawnTransition, lineageOf } from './Drawing.js';
import type { Transition } from './StateParts.js';

/** An event that the agent may choose, with the prose guard that it thereby says holds. */
export interface Choice extends Option {
  readonly event: string;
  readonly holds?: string;
}

/** The events of a leaf and of its ancestors, less those that a nearer transition always takes. */
export function choicesIn(compilation: Compilation, leaf: DrawnState): Choice[] {
  const choices = new Map<string, Choice>();
  const taken = new Set<string>();
  for (const [event, transitions] of lineageOf(leaf).flatMap(({ on }) => [...on])) {
    if (!compilation.offers(event)) continue;
    if (transitions.length === 0) taken.add(event);
    for (const transition of transitions) {
      if (taken.has(event)) break;
      const { guard, delayName } = transition;
      const holds = guard && !compilation.condition(guard, true) ? guard.value : undefined;
      const key = JSON.stringify([event, holds]);
      const name = `${delayName === undefined ? event : `after ${delayName}`}${holds ? ` [${holds}]` : ''}`;
      const isLabelTaken = [...choices].some(([other, { label }]) => label === name && other !== key);
      const label = isLabelTaken ? `${name} (${transition.state})` : name;
      const hint = [choices.get(key)?.hint, hintOn(transition, holds)].filter(Boolean).join('; otherwise ');
      choices.set(key, { label, event, holds, hint });
      if (!guard) taken.add(event);
    }
  }
  return [...choices.values()];
}

function hintOn({ targets, guard, description }: DrawnTransition, holds: string | undefined): string {
  const way = targets.length > 0 ? `leads to ${targets.map(({ value }) => value).join(' and ')}` : 'stays here';
  return `${way}${guard && !holds ? ` if ${guard.value}` : ''}${description ? ` (${description})` : ''}`;
}

/** Raises the chosen event, so that every region hears it. If the state is still active then, it asks again. */
export function takeChoices(compilation: Compilation, choices: readonly Choice[], { open }: Ask): Transition[] {
  const keep = remember((moment) => ({ steps: compilation.results.after(moment), note: moment.event.output.note }));
  return choices.map(({ label, event: type, holds }) => ({
    guard: compilation.guard(CHOICE_GUARD + label, ({ event }) => event.output.event === label),
    actions: [keep, open, raise({ type, chosen: true, holds } as AnyEventObject)],
  }));
}
