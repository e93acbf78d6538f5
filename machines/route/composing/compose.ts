import { type ApprovalOutput, approval, describeError, instruction } from 'stepchart';
import { assign, setup } from 'xstate';
import { clip } from '../../shared/text.js';
import { composition, type Draft, withRoles } from './Composition.js';
import { answers, type Composed, type Context, type Input, initialContext, REVISE } from './context.js';
import { approvalPrompt, composePrompt } from './prompts.js';
import { save } from './save.js';
import { survey } from './survey.js';
import { vet } from './vet.js';

/** Has the agent compose a workflow and the user approve it, and saves it if they ask. */
export const compose = setup({
  types: { input: {} as Input, context: {} as Context, output: {} as Composed },
  actors: { survey, draft: instruction({ schema: composition, maxAttempts: 5 }), vet, approve: approval(), save },
  guards: {
    mayTryAgain: ({ context }) => context.refusals < 2,
    wantsChanges: (_, { choice }: ApprovalOutput) => choice === REVISE,
    wantsFile: ({ context }) => context.form !== undefined,
  },
  actions: {
    keepComposition: assign((_, draft: Draft) => ({ composition: withRoles(draft), problem: '' })),
    keepWish: assign(({ context }, { note }: ApprovalOutput) => ({
      wishes: [...context.wishes, clip(note, 1000) || 'They left no note: ask them, or try another approach.'],
      refusals: 0,
    })),
    keepAnswer: assign((_, { choice }: ApprovalOutput) => ({ ...answers[choice ?? ''] })),
    keepProblem: assign(({ context, event: { error } }) => ({
      problem: describeError(error),
      refusals: context.refusals + 1,
    })),
  },
}).createMachine({
  id: 'compose',
  context: ({ input }) => initialContext(input),
  initial: 'surveying',
  on: { 'xstate.error.actor.*': { target: '.abandoned', actions: 'keepProblem' } },
  states: {
    surveying: {
      invoke: {
        src: 'survey',
        input: ({ context }) => context.goal,
        onDone: { target: 'drafting', actions: assign({ survey: ({ event }) => event.output }) },
      },
    },
    drafting: {
      invoke: {
        src: 'draft',
        input: ({ context }) => composePrompt(context),
        onDone: { target: 'vetting', actions: { type: 'keepComposition', params: ({ event }) => event.output } },
      },
    },
    vetting: {
      invoke: {
        src: 'vet',
        input: ({ context }) => context.composition,
        onDone: { target: 'approving', actions: { type: 'keepComposition', params: ({ event }) => event.output } },
        onError: { guard: 'mayTryAgain', target: 'drafting', actions: 'keepProblem' },
      },
    },
    approving: {
      invoke: {
        src: 'approve',
        input: ({ context }) => approvalPrompt(context),
        onDone: [
          {
            guard: { type: 'wantsChanges', params: ({ event }) => event.output },
            target: 'drafting',
            actions: { type: 'keepWish', params: ({ event }) => event.output },
          },
          { target: 'approved', actions: { type: 'keepAnswer', params: ({ event }) => event.output } },
        ],
      },
    },
    approved: {
      meta: {
        requires: [
          { step: 'vetting', since: 'drafting' },
          { step: 'approving', since: 'drafting' },
        ],
      },
      always: [{ guard: 'wantsFile', target: 'saving' }, { target: 'done' }],
    },
    saving: {
      invoke: {
        src: 'save',
        input: ({ context }) => ({ composition: context.composition, form: context.form }),
        onDone: { target: 'done', actions: assign({ saved: ({ event }) => event.output }) },
        onError: { target: 'done', actions: 'keepProblem' },
      },
    },
    done: { type: 'final' },
    abandoned: { type: 'final', tags: 'abort' },
  },
  output: ({ context: { composition, run, saved, problem } }) => ({ composition, run, saved, problem }),
});
