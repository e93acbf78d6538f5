import type { Procedure } from '../../procedure/Procedure.js';
import { bullets, inline, paragraphs } from '../../procedure/template.js';
import { ARGUMENTS, withArguments } from '../../procedure/withArguments.js';
import type { Source } from '../../source/Source.js';
import { readNodes } from './readNodes.js';
import { readStages } from './readStages.js';

export function readWorkflowProgram({ fields: spec }: Source): Procedure {
  const [meta, constraints] = [spec.get('meta'), spec.get('constraints')];
  const hasGraph = spec.get('workflow_graph').has('nodes');
  const { steps, params } = hasGraph ? readNodes(spec) : { steps: readStages(spec), params: [] };
  if (hasGraph && spec.has('stages')) {
    spec
      .get('stages')
      .leaveOut('is left out: it is the pipeline that wrote this workflow, and workflow_graph is the workflow.');
  }
  const rulesIn = (key: string): string[] =>
    constraints
      .get(key)
      .items()
      .map((rule) => inline(rule.whole(), withArguments));
  return {
    name: meta.get('name').text(),
    description: meta.get('description').text(),
    about: meta.pick('version', 'target_platform', 'source_design', 'complexity'),
    params: [ARGUMENTS, ...params],
    rules: paragraphs(bullets('Always:', rulesIn('always')), bullets('Never:', rulesIn('never'))),
    steps,
  };
}
