// What `new` writes: a gated program that also runs where no check is set. `name` is letters, digits, - and _.

const DESCRIPTION = 'Do a task until the tests pass.';
const DEFAULT_GOAL = 'Ask the user what to do, then do it.';

export function typescriptTemplate(name: string): string {
  return `import { command, describeError, instruction, type ParamsType, stepError } from 'stepchart';
import { assign, setup } from 'xstate';

const params = {
  type: 'object',
  properties: { goal: { type: 'string', default: '${DEFAULT_GOAL}' } },
} as const;

const report = { type: 'object', properties: { summary: { type: 'string' } }, required: ['summary'] } as const;

export default setup({
  types: { input: {} as ParamsType<typeof params>, context: {} as { goal: string; summary: string; failure: string } },
  actors: { work: instruction({ schema: report }), tests: command({ optional: true }) },
}).createMachine({
  id: '${name}',
  description: '${DESCRIPTION}',
  meta: { params },
  context: ({ input }) => ({ goal: input.goal, summary: '', failure: '' }),
  initial: 'working',
  states: {
    working: {
      invoke: {
        src: 'work',
        input: ({ context }) => ({ text: \`Your task: \${context.goal}\\n\${context.failure}\` }),
        onDone: { target: 'testing', actions: assign({ summary: ({ event }) => event.output.summary }) },
      },
    },
    testing: {
      invoke: {
        src: 'tests',
        input: { check: 'test' },
        onDone: 'tested',
        onError: [
          { guard: ({ event }) => stepError(event.error).reason === 'notConfigured', target: 'untested' },
          {
            target: 'working',
            actions: assign({ failure: ({ event }) => \`The tests failed. Fix that.\\n\${describeError(event.error)}\` }),
          },
        ],
      },
    },
    tested: { type: 'final', meta: { requires: [{ step: 'testing', since: 'working' }] } },
    untested: { type: 'final', description: 'The settings have no check named test.' },
  },
  output: ({ context }) => ({ summary: context.summary }),
});
`;
}

export function yamlTemplate(name: string): string {
  return `id: "${name}"
description: ${DESCRIPTION}
meta:
  params:
    type: object
    properties:
      goal: { type: string, default: "${DEFAULT_GOAL}" }
context:
  failure: ""
initial: working
states:
  working:
    invoke:
      src: instruction
      input:
        text: |
          Your task: {{ params.goal }}
          {{ context.failure }}
        schema: { type: object, properties: { summary: { type: string } }, required: [summary] }
      onDone: testing
  testing:
    invoke:
      src: command
      input: { check: test, optional: true }
      onDone: tested
      onError:
        - guard: event.error.reason == "notConfigured"
          target: untested
        - target: working
          actions:
            type: assign
            params:
              failure: |
                The tests failed. Fix that.
                {{ event.error.message }}
                {{ event.error.stdout }}
                {{ event.error.stderr }}
  tested:
    type: final
    meta: { requires: [{ step: testing, since: working }] }
  untested:
    type: final
    description: The settings have no check named test.
output:
  summary: "{{ steps.working.summary }}"
`;
}
