import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { exportAs } from '../../src/analysis/export/exportAs.js';
import { Catalog } from '../../src/programs/Catalog.js';

const catalog = new Catalog([`${process.cwd()}/machines`]);
const pages = { route: 'route', learn: 'lessons' };
const names = [
  'feature-development',
  'bug-fix',
  'refactoring',
  'code-review',
  'plan-do',
  'write-review',
  'route',
  'learn',
];

it.each(names)('shows the current diagram and every param of %s', async (name) => {
  const program = await catalog.find(name);
  const page = readFileSync(`docs/${pages[name] ?? 'bundled-programs'}.md`, 'utf8');
  const remedy = `stepchart export ${name} --format svg --output docs/images/${name}.svg`;

  expect(readFileSync(`docs/images/${name}.svg`, 'utf8'), remedy).toBe(`${await exportAs('svg', program)}\n`);
  expect(page).toContain(`(images/${name}.svg)`);
  for (const param of Object.keys(program.paramsSchema.properties)) expect(page).toContain(`| \`${param}\` |`);
});
