import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect } from 'vitest';
import { Checker } from '../../src/analysis/Checker.js';
import { importWorkflows } from '../../src/formats/importWorkflows.js';
import { readWorkflows } from '../../src/formats/readWorkflows.js';
import { Catalog } from '../../src/programs/Catalog.js';
import { formatProblem } from '../../src/project/readText.js';
import { start } from '../../src/testing/index.js';
import { createWorld, projectOf } from '../support/world.js';

/** Imports a path of a new project that holds `files`. Values that are not text are written as JSON. */
export async function importFiles(files, { path = Object.keys(files)[0], world = createWorld(), ...options } = {}) {
  for (const [name, content] of Object.entries(files)) {
    world.write(
      name,
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content, null, 1),
    );
  }
  const project = projectOf(world);
  // Building the bundled programs for each test would take longer than all the rest.
  const catalog = new Catalog(project.programFolders.slice(0, -1));
  const found = readWorkflows([resolve(world.folder, path)], options.format);
  const { imported, refused } = await importWorkflows(found.workflows, { catalog, project }, options);
  return { world, catalog, imported, refusals: [...found.refused, ...refused, ...found.skipped].map(formatProblem) };
}

/** Imports one workflow, whose chart must have no error. */
export async function importOne(files, options = {}) {
  const { world, catalog, imported, refusals } = await importFiles(files, options);
  expect(refusals).toEqual([]);
  const [one] = imported;
  const { program, problems } = await new Checker(catalog, { checks: {} }, world.folder).check(one.name);
  expect(one.format === 'xstate' ? problems.filter(({ severity }) => severity === 'error') : problems).toEqual([]);
  return {
    ...one,
    chart: readFileSync(one.path, 'utf8'),
    params: program.paramsSchema,
    warned: one.warnings.map(({ line, message }) => `${line}: ${message}`),
    play: (script = {}) => play(one.path, script),
  };
}

export async function refusalOf(name, content) {
  const { imported, refusals } = await importFiles({ [name]: content });
  expect(imported).toEqual([]);
  return refusals.join('\n');
}

export const FAIL = Symbol('The agent gives up, or the person rejects.');

/**
 * Runs a chart to its end. Each step is answered in the most agreeable way, but for what `answers` holds under the
 * name of its state: one answer for every time, or a list of answers in turn.
 */
async function play(path, { params = {}, answers = {}, commands = {} }) {
  const run = await start(path, { params, commands });
  const [order, texts] = [[], {}];
  while (['awaiting_result', 'waiting'].includes(run.view.state) && order.length < 100) {
    const { last_yield: asked, waiting_for: waiting, state } = run.view;
    const open = run.states.map((name) => name.split('.').at(-1)).filter((name) => name !== 'finished');
    const [name] = open;
    const scripted = Object.hasOwn(answers, name) ? answers[name] : undefined;
    const answer = Array.isArray(scripted) ? scripted[order.filter((one) => one === name).length] : scripted;
    order.push(name);
    texts[name] = state === 'waiting' ? waiting[0].text : asked.text;
    if (state === 'waiting') await (answer === FAIL ? run.reject({ note: `No to ${name}.` }) : run.approve(answer));
    else if (answer === FAIL) await run.giveUp(`${name} broke.`);
    else await run.answer({ ...agreeable(asked.expect_schema, name), ...answer });
  }
  return { order, texts, state: run.view.state, ...run.view.last_yield };
}

function agreeable({ properties }, state) {
  const sample = (name, schema) => schema.enum?.[0] ?? (schema.type === 'boolean' || `${name} of ${state}`);
  return Object.fromEntries(Object.entries(properties).map(([name, schema]) => [name, sample(name, schema)]));
}
