import { resultSchemaOf, type Work } from '../../../engine/pendingWork.js';
import type { Masker } from '../../../telemetry/masking/Masker.js';
import { isoTime } from '../../../values/isoTime.js';
import { fieldsOf } from '../../../values/json.js';
import { commandLine } from '../../../values/shellWord.js';
import type { OpenStep } from '../../api.js';

export function openStepOf({ node }: Work, masker: Masker): OpenStep {
  const { kind, ticket, options } = node;
  const common = { kind, state: ticket.state, since: isoTime(ticket.at), step: ticket.step };
  const input = fieldsOf(node.input);
  // A person must see exactly what they approve.
  if (kind === 'approval')
    return { ...common, text: String(input.text), choices: (input.choices ?? undefined) as string[] };
  if (kind === 'effect') return { ...common, text: '' };
  const { text, argv, check, name, agent = options.agent } = masker.value(input);
  if (kind === 'program') return { ...common, text: String(name) };
  if (kind === 'command')
    return { ...common, text: Array.isArray(argv) ? commandLine(argv.map(String)) : `check: ${check}` };
  return {
    ...common,
    text: String(text),
    schema: masker.value(resultSchemaOf(node)),
    agent: typeof agent === 'string' ? agent : undefined,
    refusal: ticket.refusal && masker.text(ticket.refusal),
  };
}
