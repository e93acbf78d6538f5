import { isRecord } from '../../../values/json.js';
import { asText } from '../../../values/text.js';
import type { Names } from '../../procedure/Names.js';
import type { Instruction, Step } from '../../procedure/Procedure.js';
import { bullets, inline, literal, namedValues, paragraphs } from '../../procedure/template.js';
import type { Fields } from '../../source/Fields.js';
import type { Variables } from './Variables.js';

/** One call of a skill or an agent, in any dialect. `calls` are all those of the workflow. */
export function readCall(entry: Fields, calls: readonly Fields[], variables: Variables, names: Names): Step {
  const called = entry.get('skill', 'agent', 'target');
  if (!called.exists) throw entry.refusal('names no `skill`, `agent`, `target` or `parallel`. Add one.');
  const target = called.requiredText();
  const kind = entry.get('type').text()?.toLowerCase() ?? (/^agent$/i.test(called.key) ? 'agent' : 'skill');
  const [label, version] = [entry.get('name', 'id').text(), entry.get('version').text()];
  const templateAt = (at: Fields) => (text: string) => variables.template(text, at);

  const args = entry.get('args').items();
  const given = ['input', 'inputs'].map((key) => entry.get(key)).filter(({ exists }) => exists);
  const inputs = given.flatMap((input) => {
    const value = input.asWritten();
    return isRecord(value) ? namedValues(value, templateAt(input)) : inline(value, templateAt(input));
  });
  const argumentList = args.map((arg) => inline(arg.asWritten(), templateAt(arg)) || '(empty)');
  const outputs = ['output', 'outputs'].flatMap((key) => {
    const declared = entry.get(key);
    return isRecord(declared.value)
      ? declared
          .members()
          .map((output) => ({ name: output.key, value: inline(output.asWritten() ?? '', templateAt(output)) }))
      : declared.items().map((output) => ({ name: output.requiredText(), value: '' }));
  });
  const described = entry.get('description');
  const text = paragraphs(
    `Run the ${literal(kind)} ${variables.template(target, called)}${version ? `, version ${literal(version)}` : ''}.`,
    variables.template(described.text() ?? '', described, true),
    bullets('Its arguments, in order:', argumentList),
    bullets('Its input:', inputs),
    bullets(
      'Report what it produces:',
      outputs.map(({ name, value }) => [literal(name), value].filter(Boolean).join(': ')),
    ),
  );
  const name = names.state(label ?? nameAmong(entry, target, calls));
  const agent = kind === 'agent' ? target : undefined;
  const work: Instruction = { kind: 'instruction', title: literal(label ?? target), text, agent };
  for (const output of outputs) variables.expect(name, work, output.name);
  return { name, line: entry.line, work };
}

/** A skill that is called more than once is told apart by the first argument that differs. */
function nameAmong(entry: Fields, target: string, calls: readonly Fields[]): string {
  const argsOf = (call: Fields): string[] => [call.peek('args') ?? []].flat().map(asText);
  const twins = calls.filter((call) => call !== entry && call.peek('skill') === target).map(argsOf);
  const differing = argsOf(entry).filter((arg, index) => twins.some((args) => args[index] !== arg));
  const telling = differing.find((arg) => !arg.includes('{')) ?? '';
  return `${target} ${telling.slice(0, 300).replace(/^.*[=/]|\..*$/g, '')}`;
}
