import { machinesWithin } from '../../src/steps/chart.js';
import { stepDefinitionOf } from '../../src/steps/inertStep.js';

/** Stubs that run the machines' own effects in this process. Stubs go by an actor's name, so a later machine's win. */
export function realEffects(machines, host) {
  const effects = machines
    .flatMap((root) => [...machinesWithin(root)])
    .flatMap(({ implementations }) => Object.entries(implementations.actors))
    .flatMap(([name, logic]) => {
      const run = stepDefinitionOf(logic)?.run;
      return run ? [[name, (input) => run(input, host)]] : [];
    });
  return Object.fromEntries(effects);
}
