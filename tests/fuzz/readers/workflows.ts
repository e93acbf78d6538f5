import assert from 'node:assert/strict';
import { checkProgram } from '../../../src/analysis/checkProgram.js';
import { exportAs } from '../../../src/analysis/export/exportAs.js';
import { importWorkflows } from '../../../src/formats/importWorkflows.js';
import { literal } from '../../../src/formats/procedure/template.js';
import { translateCondition } from '../../../src/formats/procedure/translateCondition.js';
import { NoWorkflow, readWorkflow } from '../../../src/formats/readWorkflow.js';
import { Catalog } from '../../../src/programs/Catalog.js';
import { ChartError } from '../../../src/programs/charts/ChartError.js';
import { compileTemplate } from '../../../src/programs/charts/compileTemplate.js';
import { parseCondition } from '../../../src/programs/charts/parseCondition.js';
import { readChart } from '../../../src/programs/charts/readChart.js';
import { TimeLimitPassed } from '../../../src/programs/withTimeLimit.js';
import { BadFile } from '../../../src/project/readText.js';
import { sample } from '../Desk.js';

const written = (value) => ({ at: [], state: '', value });
const scope = {
  params: { trays: 2, flour: 'rye', quick: true },
  context: { list: [1] },
  event: {},
  steps: { 'a b': { ok: 'x' } },
};

/** Format detection and the reader; then the builder, which must make a chart of whatever they took. */
function importer(file, ...samples) {
  return {
    samples: samples.map(sample),
    refusals: [BadFile, NoWorkflow],
    cost: 10,
    async read(text, desk) {
      const workflow = readWorkflow(desk.write(`import/${file}`, text));
      const place = { catalog: new Catalog(desk.project.programFolders), project: desk.project };
      const [problem] = (await importWorkflows([workflow], place, { dryRun: true })).refused;
      if (!problem) return;
      assert.ok(workflow.format === 'xstate' || problem.message.includes('limit'), problem.message);
      throw new BadFile(problem);
    },
  };
}

export const workflowReaders = {
  'the import of Betty': importer('flow.yaml', 'betty.yaml'),
  'the import of workflow-run': importer('type.json', 'workflow-run.json'),
  'the import of workflow-plugin': importer('essay/manifest.json', 'plugin.json'),
  'the import of WorkflowProgram': importer('spec.yaml', 'stages.yaml', 'nodes.yaml'),
  'the import of Markdown': importer('page.md', 'flow.md', 'combo.md'),
  'the import of a drawing': importer('drawing.json', 'drawing.json'),

  'a data chart': {
    samples: ['chart.yaml', 'drawing.json'].map(sample),
    refusals: [BadFile, TimeLimitPassed],
    cost: 4,
    async read(text) {
      const program = await readChart('chart.yaml', text);
      await checkProgram(program, ['test'], [], []);
      await exportAs('mermaid', program);
    },
  },

  'a Liquid condition': {
    samples: ['params.trays > 1 and not params.quick or context.list contains 1', '{{ steps["a b"].ok | size }}'],
    refusals: [ChartError],
    read(text) {
      assert.equal(typeof (parseCondition(written(text), () => false)?.holds(scope) ?? false), 'boolean');
    },
  },

  'a Liquid template': {
    samples: ['{% for one in context.list %}{{ one | plus: params.trays }}{% endfor %} {% raw %}{{ a }}{% endraw %}'],
    refusals: [ChartError],
    read: (text) => compileTemplate(written(text), ({ variables }) => variables())(scope),
  },

  'text that is kept from Liquid': {
    samples: ['Use {{ this }} and {% that %}, {{{ or }}} {% endraw %} {'],
    read(text) {
      assert.equal(compileTemplate(written(literal(text)), () => {})(scope), text);
    },
  },

  "another tool's condition": {
    // biome-ignore lint/suspicious/noTemplateCurlyInString: it is Betty's syntax
    samples: ["(${trays:-1} >= 2 && flour in ['rye', 'oat']) or not quick", 'inputs.flour != "wheat" and quick'],
    read(text) {
      const types = Object.entries({ trays: 'integer', flour: 'string', quick: 'boolean' });
      const params = types.map(([name, type]) => ({ name, schema: { type }, required: name !== 'flour' }));
      for (const guard of translateCondition(text, params) ?? []) {
        assert.equal(typeof parseCondition(written(guard), () => false)?.holds(scope), 'boolean', guard);
      }
    },
  },
};
