import { describeError, instruction } from 'stepchart';
import { assign, setup } from 'xstate';
import { type Context, initialContext } from './review-rounds/context.js';
import { resolvePrompt, respondPrompt, reviewPrompt } from './review-rounds/prompts.js';
import * as schemas from './review-rounds/schemas.js';
import { converged, gaveUp, ranOutOfRounds } from './review-rounds/summaries.js';

export default setup({
  types: { input: {} as schemas.Params, context: {} as Context },
  actors: {
    review: instruction({ schema: schemas.review, timeoutMinutes: 60 }),
    respond: instruction({ schema: schemas.response, timeoutMinutes: 120 }),
    resolve: instruction({ schema: schemas.resolution, timeoutMinutes: 30 }),
  },
  guards: {
    hasFindings: (_, review: schemas.Review) => review.findings_total > 0,
    codeIsUnchanged: ({ context }) => !context.codeChanged,
    hasRoundsLeft: ({ context }) => context.round < context.params.max_rounds,
  },
  actions: {
    keepReview: assign((_, review: schemas.Review) => ({ document: review.doc_path })),
    keepResponse: assign(({ context }, response: schemas.Response) => ({
      fixed: context.fixed + response.fixed_count,
      declined: context.declined + response.wontfix_count,
      codeChanged: response.code_changed,
    })),
    keepResolution: assign((_, resolution: schemas.Resolution) => ({ unresolved: resolution.unresolved_count })),
    keepObstacle: assign((_, { error }: { error: unknown }) => ({ obstacle: describeError(error) })),
    beginNextRound: assign(({ context }) => ({
      round: context.round + 1,
      earlierDocuments: [...context.earlierDocuments, context.document],
    })),
  },
}).createMachine({
  id: 'review-rounds',
  description:
    'Review a change with three specialists (TypeScript, statecharts, prompts), fix what they find and check the ' +
    'fixes, round after round until nothing is left to change.',
  meta: { params: schemas.params },
  context: ({ input }) => initialContext(input),
  initial: 'reviewing',
  states: {
    reviewing: {
      invoke: {
        src: 'review',
        input: ({ context }) => reviewPrompt(context),
        onDone: [
          {
            guard: { type: 'hasFindings', params: ({ event }) => event.output },
            target: 'responding',
            actions: { type: 'keepReview', params: ({ event }) => event.output },
          },
          { target: 'clean' },
        ],
        onError: { target: 'blocked', actions: { type: 'keepObstacle', params: ({ event }) => event } },
      },
    },
    responding: {
      invoke: {
        src: 'respond',
        input: ({ context }) => respondPrompt(context),
        onDone: { target: 'resolving', actions: { type: 'keepResponse', params: ({ event }) => event.output } },
        onError: { target: 'blocked', actions: { type: 'keepObstacle', params: ({ event }) => event } },
      },
    },
    resolving: {
      invoke: {
        src: 'resolve',
        input: ({ context }) => resolvePrompt(context),
        onDone: { target: 'deciding', actions: { type: 'keepResolution', params: ({ event }) => event.output } },
        onError: { target: 'blocked', actions: { type: 'keepObstacle', params: ({ event }) => event } },
      },
    },
    deciding: {
      always: [
        { guard: 'codeIsUnchanged', target: 'settled' },
        { guard: 'hasRoundsLeft', target: 'reviewing', actions: 'beginNextRound' },
        { target: 'outOfRounds' },
      ],
    },
    clean: { type: 'final', output: ({ context }) => converged(context, 'The review had no findings.') },
    settled: { type: 'final', output: ({ context }) => converged(context, 'The round changed no code.') },
    outOfRounds: { type: 'final', tags: 'abort', output: ({ context }) => ranOutOfRounds(context) },
    blocked: { type: 'final', tags: 'abort', output: ({ context }) => gaveUp(context) },
  },
  // XState hands the final state's output to the machine's as an event.
  output: ({ event }) => event.output,
});
