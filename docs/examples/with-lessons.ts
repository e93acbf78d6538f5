import { effect, instruction } from 'stepchart';
import { type LessonProposal, lessonSchema, proposeLessons, recallLessons } from 'stepchart/kit';
import { assign, setup } from 'xstate';

type Context = { goal: string; known: string; lessons: LessonProposal[] };

export default setup({
  types: { input: {} as { goal: string }, context: {} as Context },
  actors: {
    recall: effect({ run: (goal: string, host) => recallLessons(host, goal) }),
    work: instruction({ schema: { type: 'object', properties: { lessons: { type: 'array', items: lessonSchema } } } }),
    propose: effect({ run: ({ lessons, goal }: Context, host) => proposeLessons(host, lessons, goal) }),
  },
}).createMachine({
  id: 'with-lessons',
  meta: { params: { type: 'object', properties: { goal: { type: 'string' } }, required: ['goal'] } },
  context: ({ input }) => ({ goal: input.goal, known: '', lessons: [] }),
  initial: 'recalling',
  states: {
    recalling: {
      invoke: {
        src: 'recall',
        input: ({ context }) => context.goal,
        onDone: { target: 'working', actions: assign({ known: ({ event }) => event.output.text }) },
      },
    },
    working: {
      invoke: {
        src: 'work',
        input: ({ context }) => ({ text: `${context.goal}\n\n${context.known}` }),
        onDone: { target: 'proposing', actions: assign({ lessons: ({ event }) => event.output.lessons ?? [] }) },
      },
    },
    proposing: { invoke: { src: 'propose', input: ({ context }) => context, onDone: 'done' } },
    done: { type: 'final' },
  },
});
