import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { effect, type Host } from 'stepchart';
import { writeChange } from 'stepchart/kit';
import type { Composition } from './Composition.js';
import { chartOf } from './chartOf.js';
import { comboOf } from './comboOf.js';
import { type Form, fileOf } from './fileOf.js';

/** Writes a new file, and gives its path. */
export const save = effect({
  schema: { type: 'string' },
  async run({ composition, form }: { composition?: Composition; form?: Form }, host): Promise<string> {
    if (!composition || !form) throw new Error('There is nothing to save.');
    const file = join(host.workspace, fileOf[form](composition.name));
    const text = form === 'chart' ? await checked(chartOf(composition), host) : comboOf(composition);
    if (await writeChange({ file, text })) return file;
    throw new Error(`${file} was made meanwhile, and is not overwritten. The composition is in the run's history.`);
  },
});

async function checked(chart: string, host: Host): Promise<string> {
  const draft = join(host.scratch, 'composition.json');
  writeFileSync(draft, chart);
  const [problem] = (await host.checkProgram(draft)).problems.filter(({ severity }) => severity === 'error');
  if (problem) throw new Error(`The chart was not saved, since it would not run: ${problem.message}`);
  return chart;
}
