import fc from 'fast-check';
import { createMachine } from 'xstate';
import { awkwardTexts } from './support.js';

const text = fc.oneof(fc.constantFrom('go', 'tests passed', 'retry'), fc.constantFrom(...awkwardTexts));
const state = fc.record({
  parent: fc.nat(),
  name: text,
  description: fc.option(text, { nil: undefined, freq: 2 }),
  shape: fc.constantFrom('plain', 'plain', 'plain', 'parallel', 'final', 'history'),
});
const transition = fc.record({
  from: fc.nat(),
  to: fc.array(fc.nat(), { maxLength: 1 }),
  event: text,
  guard: fc.option(text, { nil: undefined, freq: 2 }),
});

/** Nested and parallel machines with awkward names, in which a transition may join any two states. */
export const randomMachines = fc
  .tuple(fc.array(state, { maxLength: 12, size: 'max' }), fc.array(transition, { maxLength: 24, size: 'max' }))
  .map(([states, transitions]) => {
    const all = [{ id: 'root' }];
    for (const { parent, name, description, shape } of states) {
      const parents = all.filter(({ type }) => !type || type === 'parallel');
      const owner = parents[parent % parents.length];
      const isPlain = shape === 'plain' || (shape === 'history' && !owner.states);
      const child = { id: `s${all.length}`, description, type: isPlain ? undefined : shape };
      const key = `${name} ${all.length}`;
      owner.states = { ...owner.states, [key]: child };
      if (!owner.type) owner.initial ??= key;
      all.push(child);
    }
    for (const { from, to, event, guard } of transitions) {
      const source = all[from % all.length];
      const target = to.map((index) => `#${all[index % all.length].id}`)[0];
      source.on ??= {};
      source.on[`on ${event}`] = [...(source.on[`on ${event}`] ?? []), { target, guard }];
    }
    return createMachine(all[0]);
  });
