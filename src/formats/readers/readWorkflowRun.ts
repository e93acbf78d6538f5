import { quote } from '../../values/text.js';
import { Names } from '../procedure/Names.js';
import type { Param, Procedure, Step } from '../procedure/Procedure.js';
import { interpolate, literal, paragraphs, showParam } from '../procedure/template.js';
import type { Source } from '../source/Source.js';

const GOAL: Param = {
  name: 'goal',
  schema: { type: 'string', description: 'What the run is to achieve.' },
  required: true,
};

export function readWorkflowRun({ fields }: Source): Procedure {
  const names = new Names();
  const stages = fields.get('stages').records('{ "id": "plan", "prompt": "Plan {GOAL}" }');
  const steps = stages.map((stage, index): Step => {
    const [id, name] = [stage.get('id').text(), stage.get('name').text()];
    if (id !== undefined && stages.slice(0, index).some((other) => other.get('id').text() === id))
      throw stage.refusal(`has the id ${quote(id)}, as an earlier one does. Rename one.`);
    const agent = stage.get('agent_type').text();
    const prompt = stage.get('prompt').requiredText();
    const title = name ?? id ?? `Stage ${index + 1}`;
    const text = paragraphs(
      interpolate(prompt, /(?<!\{)\{GOAL\}|\{GOAL\}(?!\})/gi, () => showParam(GOAL)),
      agent && `This is work for an agent of the type ${literal(agent)}.`,
    );
    return {
      name: names.state(id ?? title),
      line: stage.line,
      work: { kind: 'instruction', title: literal(title), text, agent },
    };
  });
  return {
    name: fields.get('name').text(),
    description: fields.get('description').text(),
    about: fields.pick('version'),
    params: [GOAL],
    steps,
  };
}
