import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import project from '../../machines/project.js';
import { start } from '../../src/testing/index.js';
import { realEffects } from '../machines/realEffects.js';
import { createWorld } from '../support/world.js';

/** A job that writes one file, named after it. */
export const job = (id, fields = {}) => ({ id, objective: `Write about ${id}`, outputs: [`${id}.md`], ...fields });
export const planWith = (jobs, fields = {}) => ({ ...fields, workstreams: [{ id: 'main', jobs }] });
export const verdicts = (...met) => ({ criteria: met.map((one) => ({ met: one, evidence: 'Seen in line 1.' })) });

export const headingOf = ({ text }) => /^# (.*)/.exec(text)?.[1];
export const openIn = (view) =>
  view.state === 'awaiting_result' ? [view.last_yield, ...(view.also_pending ?? [])] : [];
export const approvalIn = (view) => view.waiting_for?.find(({ type }) => type === 'approval');
const filesNamedIn = ({ text }) =>
  [...text.matchAll(/^(?:Outputs|Evidence files), .*\n((?:- .*\n)+)/gm)].flatMap(([, list]) =>
    list.match(/(?<=^- ).*/gm),
  );

/** A real folder, in which `project` runs in this process with its real effects. `lint` fails while a file `broken` has text. */
export function createSite() {
  const world = createWorld();
  const scratch = join(world.stateFolder, 'runs', 'one', 'scratch');
  mkdirSync(scratch, { recursive: true });
  vi.stubEnv('HOME', world.home);
  onTestFinished(() => vi.unstubAllEnvs());
  const host = { runId: 'one', workspace: world.folder, scratch, settings: { checks: { lint: ['lint'] } } };
  const lint = () => ({ exitCode: world.read('broken') ? 1 : 0, stdout: world.read('broken') ?? '' });
  const begin = (params) => start(project, { params, effects: realEffects([project], host), commands: { lint } });
  const propose = (plan) => begin({ plan: world.write('plan.json', JSON.stringify(plan)) });
  const seen = [];

  return {
    ...world,
    scratch,
    begin,
    propose,
    /** Each instruction that `work` has answered. */
    seen,
    timesOf: (heading) => seen.filter((step) => headingOf(step) === heading).length,
    async approved(plan) {
      const run = await propose(plan);
      await run.approve();
      return run;
    },
    /** An honest agent, until no instruction is open. `script[heading](nth, step)` may give a result in its place. */
    async work(run, script = {}, until = undefined) {
      for (let [step] = openIn(run.view); step && headingOf(step) !== until; [step] = openIn(run.view)) {
        seen.push(step);
        const heading = headingOf(step);
        const scripted = script[heading]?.(this.timesOf(heading), step);
        const count = step.expect_schema.properties.criteria?.minItems;
        if (!scripted && !count) for (const file of filesNamedIn(step)) world.write(file, `${heading}\n`);
        await run.answer(scripted || (count ? verdicts(...Array(count).fill(true)) : { summary: 'Written.' }));
      }
      return run.view.last_yield.summary;
    },
  };
}
