import { createHarness } from '../support/harness.js';

/** Starts a chart that is given as YAML text, or as a value to be written as JSON. */
export async function startChart(chart, params = {}, harness = createHarness()) {
  const [extension, text] = typeof chart === 'string' ? ['yaml', chart] : ['json', JSON.stringify(chart)];
  const file = harness.write(`.claude/sequencer/programs/chart.${extension}`, text);
  const { program } = await harness.withService(({ catalog }) => catalog.read(file));
  return { ...(await harness.start(program?.name ?? 'chart', params)), harness, file };
}

/** What the catalog makes of a file: `{ program }` or `{ problem }`. */
export function readChart(content, name = 'chart.yaml', harness = createHarness()) {
  const file = harness.write(`.claude/sequencer/programs/${name}`, content);
  return harness.withService(({ catalog }) => catalog.read(file));
}

export const offered = (view) => view.last_yield.expect_schema.properties.event.enum;
