import { describeError, fanOut, instruction } from 'stepchart';
import { assign, setup } from 'xstate';
import { afterAngles, type Context, initialContext } from './code-review/context.js';
import * as tasks from './code-review/prompts.js';
import { conclusion, type Params, params } from './code-review/schemas.js';
import { summaryOf } from './code-review/summaryOf.js';
import { review } from './shared/stages/findings.js';
import { recall } from './shared/stages/recall.js';
import { report } from './shared/stages/schemas.js';
import { stage } from './shared/stages/stage.js';

export default setup({
  types: { input: {} as Params, context: {} as Context },
  actors: {
    recall,
    analyze: stage(instruction({ schema: report })),
    reviewEachAngle: fanOut({ each: stage(instruction({ schema: review })), onItemError: 'collect' }),
    summarize: stage(instruction({ schema: conclusion })),
  },
}).createMachine({
  id: 'code-review',
  description:
    'Review or audit code without changing it: a pull request (PR), branch, diff, commit or files. Gives merged ' +
    'feedback on correctness, security, tests and performance.',
  meta: { params },
  context: ({ input }) => initialContext(input),
  initial: 'recalling',
  states: {
    recalling: {
      invoke: {
        src: 'recall',
        input: ({ context }) => context.dossier.goal,
        onError: 'analyzing',
        onDone: {
          target: 'analyzing',
          actions: assign(({ context, event }) => ({ dossier: { ...context.dossier, recalled: event.output } })),
        },
      },
    },
    analyzing: {
      invoke: {
        src: 'analyze',
        input: tasks.analyze,
        onDone: { target: 'reviewing', actions: assign({ dossier: ({ event }) => event.output.dossier }) },
        onError: 'blocked',
      },
    },
    reviewing: {
      invoke: {
        src: 'reviewEachAngle',
        input: tasks.reviewEachAngle,
        onDone: { target: 'summarizing', actions: assign(({ context, event }) => afterAngles(context, event.output)) },
      },
    },
    summarizing: {
      invoke: {
        src: 'summarize',
        input: tasks.summarize,
        onDone: {
          target: 'reviewed',
          actions: assign(({ event: { output } }) => ({ dossier: output.dossier, conclusion: output.result })),
        },
        // The findings are worth having without a summary.
        onError: 'reviewed',
      },
    },
    reviewed: {
      type: 'final',
      meta: { requires: ['analyzing', { step: 'reviewing', since: 'analyzing' }] },
      output: ({ context }) => summaryOf(context),
    },
    blocked: {
      type: 'final',
      tags: 'abort',
      output: ({ event }) => ({
        reason: `The agent could not begin the review. It said: ${describeError(event.error)}`,
      }),
    },
  },
  output: ({ event }) => event.output,
});
