import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { planSchema } from '../../machines/project/plan/planSchema.js';
import { Checker } from '../../src/analysis/Checker.js';
import { exportAs } from '../../src/analysis/export/exportAs.js';
import { Catalog } from '../../src/programs/Catalog.js';
import { createSite } from './support.js';

const catalog = new Catalog([`${process.cwd()}/machines`]);
const read = (name) => readFileSync(`docs/${name}`, 'utf8');

it('proves the gates of project, with no warning', async () => {
  expect((await new Checker(catalog, { checks: {} }, process.cwd()).check('project')).problems).toEqual([]);
});

it('publishes the current diagram and schema', async () => {
  const remedy = 'stepchart export project --format svg --output docs/images/project.svg';

  expect(read('images/project.svg'), remedy).toBe(`${await exportAs('svg', await catalog.find('project'))}\n`);
  expect(JSON.parse(read('schemas/plan.schema.json'))).toMatchObject(planSchema);
});

it('runs the plan that the page shows', async () => {
  const site = createSite();
  const run = await site.begin({ plan: site.write('plan.yaml', /```yaml\n(.*?)```/s.exec(read('project.md'))[1]) });
  await run.approve();

  expect(await site.work(run)).toMatchObject({ complete: true, done: ['products', 'pages'] });
});
