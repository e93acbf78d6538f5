import { describeError, instruction } from 'stepchart';
import { assign, setup } from 'xstate';
import { apply } from './author/applying/apply.js';
import { briefOf, type Context, initialContext, isSettled, removalOf, summaryOf } from './author/context.js';
import { make } from './author/making/make.js';
import type { Outcome } from './author/Outcome.js';
import { type Params, params } from './author/params.js';
import { assessmentOf, review, reviewPrompt } from './author/reviewing/review.js';
import { validate } from './author/reviewing/validate.js';
import { understanding } from './author/understanding/Request.js';
import { settle } from './author/understanding/settle.js';
import { survey } from './author/understanding/survey.js';
import { understandPrompt } from './author/understanding/understandPrompt.js';

export default setup({
  types: { input: {} as Params, context: {} as Context },
  actors: {
    survey,
    understand: instruction({ schema: understanding, maxAttempts: 5 }),
    settle,
    make,
    validate,
    review,
    apply,
  },
  guards: {
    isSettled: ({ context }) => isSettled(context.params),
    mayAskAgain: ({ context }) => context.params.name === undefined && context.problems < 2,
    isMaking: ({ context }) => ['create', 'update'].includes(context.request.mode),
    isChecking: ({ context }) => ['review', 'validate'].includes(context.request.mode),
    isRemoving: ({ context }) => ['delete', 'rollback'].includes(context.request.mode),
    isReview: ({ context }) => context.request.mode === 'review',
  },
  actions: {
    keepOutcome: assign((_, outcome: Outcome) => ({ outcome })),
    keepProblem: assign(({ context, event }) => ({
      problem: describeError(event.error),
      problems: context.problems + 1,
    })),
  },
}).createMachine({
  id: 'author',
  description:
    'Create, write, port, update, change, review, validate, check, delete or remove a workflow, Stepchart program, ' +
    'skill, slash command or subagent, and install it safely; or undo and roll back such a change.',
  meta: { params },
  context: ({ input }) => initialContext(input),
  initial: 'surveying',
  on: { 'xstate.error.actor.*': { target: '.stopped', actions: 'keepProblem' } },
  states: {
    surveying: {
      invoke: {
        src: 'survey',
        input: ({ context }) => `${context.params.name ?? ''} ${context.params.goal}`,
        onDone: { target: 'surveyed', actions: assign({ survey: ({ event }) => event.output }) },
      },
    },
    surveyed: { always: [{ guard: 'isSettled', target: 'settling' }, { target: 'understanding' }] },
    understanding: {
      invoke: {
        src: 'understand',
        input: ({ context }) => ({ text: understandPrompt(context.params, context.survey, context.problem) }),
        onDone: { target: 'settling', actions: assign({ understood: ({ event }) => event.output }) },
      },
    },
    settling: {
      invoke: {
        src: 'settle',
        input: ({ context }) => ({ params: context.params, understood: context.understood }),
        onDone: { target: 'settled', actions: assign({ request: ({ event }) => event.output }) },
        onError: { guard: 'mayAskAgain', target: 'understanding', actions: 'keepProblem' },
      },
    },
    settled: {
      always: [
        { guard: 'isMaking', target: 'making' },
        { guard: 'isChecking', target: 'validating' },
        { guard: 'isRemoving', target: 'removing' },
        { target: 'done' },
      ],
    },
    making: {
      invoke: {
        src: 'make',
        input: ({ context }) => briefOf(context),
        onDone: { target: 'done', actions: { type: 'keepOutcome', params: ({ event }) => event.output } },
      },
    },
    validating: {
      invoke: {
        src: 'validate',
        input: ({ context }) => context.request.targets,
        onDone: [
          { guard: 'isReview', target: 'reviewing', actions: assign({ validation: ({ event }) => event.output }) },
          { target: 'done', actions: { type: 'keepOutcome', params: ({ event }) => assessmentOf(event.output) } },
        ],
      },
    },
    reviewing: {
      invoke: {
        src: 'review',
        input: ({ context }) => reviewPrompt(context, context.validation),
        onDone: {
          target: 'done',
          actions: {
            type: 'keepOutcome',
            params: ({ context, event }) => assessmentOf(context.validation, event.output),
          },
        },
      },
    },
    removing: {
      invoke: {
        src: 'apply',
        input: ({ context }) => removalOf(context),
        onDone: { target: 'done', actions: { type: 'keepOutcome', params: ({ event }) => event.output } },
      },
    },
    done: { type: 'final', output: ({ context }) => summaryOf(context) },
    stopped: { type: 'final', tags: 'abort', output: ({ context }) => ({ reason: context.problem }) },
  },
  output: ({ event }) => event.output,
});
