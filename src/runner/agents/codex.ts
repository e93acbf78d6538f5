import { fieldsOf } from '../../values/json.js';
import { asText } from '../../values/text.js';
import type { Agent } from './Agent.js';
import { objectsIn, sumOf, textOf } from './clientOutput.js';
import { strictSchema } from './outputSchemas.js';
import { promptFor } from './promptFor.js';

export function codex(extraArgs: readonly string[]): Agent {
  return {
    name: 'codex',
    reports: ['tokens'],
    toInstall: 'Install Codex, so that codex is on the PATH.',
    toLogIn: 'Run codex login, or set the API key of its provider.',

    launch(assignment) {
      const schema = strictSchema(assignment);
      const schemaArgs = schema ? ['--output-schema', assignment.saveSchema(schema)] : [];
      return { argv: ['codex', 'exec', '--json', ...schemaArgs, ...extraArgs], stdin: promptFor(assignment) };
    },

    read(stdout) {
      const events = objectsIn(stdout);
      const message = events.map(({ item }) => fieldsOf(item)).findLast(({ type }) => type === 'agent_message');
      const turns = events.filter(({ type }) => type === 'turn.completed').map(({ usage }) => fieldsOf(usage));
      // Each reconnection is reported as an error, and the turn may still complete after it.
      const ending = events.findLast(({ type }) => ['turn.completed', 'turn.failed', 'error'].includes(asText(type)));
      return {
        text: textOf(message?.text),
        failure: textOf(fieldsOf(ending?.error).message ?? ending?.message),
        usage: {
          input_tokens: sumOf(turns.map((turn) => turn.input_tokens)),
          output_tokens: sumOf(turns.map((turn) => turn.output_tokens)),
        },
      };
    },
  };
}
