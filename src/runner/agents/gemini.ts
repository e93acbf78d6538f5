import { fieldsOf } from '../../values/json.js';
import { asText } from '../../values/text.js';
import type { Agent } from './Agent.js';
import { objectsIn, sumOf, textOf } from './clientOutput.js';
import { promptFor } from './promptFor.js';

export function gemini(extraArgs: readonly string[]): Agent {
  return {
    name: 'gemini',
    reports: ['tokens'],
    toInstall: 'Install Gemini CLI, so that gemini is on the PATH.',
    toLogIn: 'Run gemini once to log in, or set GEMINI_API_KEY.',

    launch: (assignment) => ({
      // The text of -p is added to what comes on standard input.
      argv: ['gemini', '-p', 'Do the step now.', '--output-format', 'json', ...extraArgs],
      stdin: promptFor(assignment),
    }),

    read(stdout, stderr) {
      const isEnding = (object: object): boolean => 'response' in object || 'error' in object;
      const ending = objectsIn(stdout).findLast(isEnding);
      const { response, stats, error } = ending ?? { error: objectsIn(stderr).findLast(isEnding)?.error };
      const { message, code } = fieldsOf(error);
      const models = Object.values(fieldsOf(fieldsOf(stats).models)).map((model) => fieldsOf(fieldsOf(model).tokens));
      return {
        text: textOf(response),
        failure:
          message === undefined
            ? undefined
            : `${asText(message)}${code === undefined ? '' : ` (code ${asText(code)})`}`,
        usage: {
          input_tokens: sumOf(models.flatMap((tokens) => [tokens.prompt ?? tokens.input, tokens.tool])),
          output_tokens: sumOf(models.flatMap((tokens) => [tokens.candidates ?? tokens.output, tokens.thoughts])),
        },
      };
    },
  };
}
