import { fieldsOf } from '../../values/json.js';
import { asText } from '../../values/text.js';
import type { Agent, Report } from './Agent.js';
import { objectsIn, sumOf, textOf } from './clientOutput.js';
import { openSchema } from './outputSchemas.js';
import { promptFor } from './promptFor.js';

export function claude(extraArgs: readonly string[]): Agent {
  return {
    name: 'claude',
    reports: ['tokens', 'cost'],
    toInstall: 'Install Claude Code, so that claude is on the PATH.',
    toLogIn: 'Run claude once to log in, or set ANTHROPIC_API_KEY.',

    launch(assignment) {
      const schema = openSchema(assignment);
      const schemaArgs = schema ? ['--json-schema', JSON.stringify(schema)] : [];
      return {
        argv: ['claude', '-p', '--output-format', 'json', ...schemaArgs, ...extraArgs],
        stdin: promptFor(assignment),
      };
    },

    read(stdout) {
      const ending = objectsIn(stdout).findLast((message) => (message.type ?? 'result') === 'result') ?? {};
      const { result, structured_output, is_error, subtype, errors, api_error_status, total_cost_usd } = ending;
      const cost = sumOf([total_cost_usd]);
      const denied = new Set([ending.permission_denials].flat().flatMap((denial) => fieldsOf(denial).tool_name ?? []));
      const complaint = [result ?? subtype, errors, api_error_status && `(status ${asText(api_error_status)})`];
      return {
        text: structured_output == null ? textOf(result) : JSON.stringify(structured_output),
        failure: is_error ? complaint.flat().filter(Boolean).map(asText).join(' ') : undefined,
        usage: {
          ...tokensIn(ending),
          ...(cost !== undefined && { cost_usd: cost, cost_estimated: true }),
        },
        notice:
          denied.size > 0
            ? `claude's permissions denied it ${[...denied].map(asText).join(', ')}. Its own settings, or "agentArgs", can allow more.`
            : undefined,
      };
    },
  };
}

/** The figures by model are preferred, since they are the ones that the cost is worked out from. */
function tokensIn({ usage, modelUsage }: Record<string, unknown>): Report['usage'] {
  const models = Object.values(fieldsOf(modelUsage)).map(fieldsOf);
  const total = fieldsOf(usage);
  const inputs = models.flatMap((used) => [used.inputTokens, used.cacheCreationInputTokens, used.cacheReadInputTokens]);
  return {
    input_tokens:
      sumOf(inputs) ?? sumOf([total.input_tokens, total.cache_creation_input_tokens, total.cache_read_input_tokens]),
    output_tokens: sumOf(models.map((used) => used.outputTokens)) ?? sumOf([total.output_tokens]),
  };
}
