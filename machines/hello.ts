import { instruction, type ParamsType } from 'stepchart';
import { assign, setup } from 'xstate';

const params = {
  type: 'object',
  properties: {
    names: {
      type: 'array',
      items: { type: 'string' },
      minItems: 1,
      default: ['world'],
      description: 'Who to greet, in order.',
    },
  },
} as const;

const greeting = {
  type: 'object',
  properties: { message: { type: 'string', minLength: 1, description: 'The greeting.' } },
  required: ['message'],
} as const;

interface Context {
  names: string[];
  greetings: { name: string; message: string }[];
}

function nextName({ names, greetings }: Context): string {
  return names[greetings.length] ?? '';
}

export default setup({
  types: { input: {} as ParamsType<typeof params>, context: {} as Context },
  actors: { greet: instruction({ schema: greeting, timeoutMinutes: 2 }) },
  guards: { hasNamesLeft: ({ context }) => context.greetings.length < context.names.length },
  actions: {
    keepGreeting: assign(({ context }, { message }: { message: string }) => ({
      greetings: [...context.greetings, { name: nextName(context), message }],
    })),
  },
}).createMachine({
  id: 'hello',
  description: 'Greet each name in turn. A quick way to see that an agent and Stepchart work together.',
  meta: { params },
  context: ({ input }) => ({ names: input.names, greetings: [] }),
  initial: 'greeting',
  states: {
    greeting: {
      invoke: {
        src: 'greet',
        input: ({ context }) => {
          const [current, of] = [context.greetings.length + 1, context.names.length];
          return {
            text: `Write a friendly greeting of one line, with no tools, to this name: ${nextName(context)}`,
            progress: { current, of, label: `greeting ${current}/${of}` },
          };
        },
        onDone: { target: 'choosing', actions: { type: 'keepGreeting', params: ({ event }) => event.output } },
      },
    },
    choosing: { always: [{ guard: 'hasNamesLeft', target: 'greeting' }, { target: 'greeted' }] },
    greeted: { type: 'final' },
  },
  output: ({ context }) => ({ greeted_count: context.greetings.length, greetings: context.greetings }),
});
