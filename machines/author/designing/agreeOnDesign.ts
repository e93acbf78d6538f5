import { type ApprovalOutput, approval, describeError, instruction } from 'stepchart';
import { assign, setup } from 'xstate';
import { MOST_WISHES, wishOf } from '../wishOf.js';
import { type Design, type Proposal, proposal } from './Design.js';
import { approvalPrompt, designPrompt, FILL, type Task } from './prompts.js';
import { vet } from './vet.js';

type Context = Task & { proposal?: Proposal; refusal: string; refusals: number; wishes: number };

/** Has the agent design, and a person approve. A final rejection or refusal goes to the parent. */
export const agreeOnDesign = setup({
  types: { input: {} as Task, context: {} as Context, output: {} as Design },
  actors: { propose: instruction({ schema: proposal, maxAttempts: 5 }), vet, approve: approval() },
  guards: {
    mayTryAgain: ({ context }) => context.refusals < 2,
    wantsGapsFilled: (_, { choice }: ApprovalOutput) => choice === FILL,
    wantsChanges: ({ context, event }) => wishOf(event.error) !== '' && context.wishes < MOST_WISHES,
  },
  actions: {
    keepRefusal: assign(({ context, event }) => ({
      refusal: `Your last answer was refused. ${describeError(event.error)}`,
      refusals: context.refusals + 1,
    })),
    keepGaps: assign(({ context: { feedback, design } }) => ({
      feedback: [...feedback, `Add components that produce these types: ${design.gaps.join(', ')}.`],
    })),
    keepWish: assign(({ context, event }) => ({
      feedback: [...context.feedback, `The user: ${wishOf(event.error)}`],
      wishes: context.wishes + 1,
    })),
  },
}).createMachine({
  id: 'agreeOnDesign',
  context: ({ input }) => ({ ...input, refusal: '', refusals: 0, wishes: 0 }),
  initial: 'proposing',
  states: {
    proposing: {
      invoke: {
        src: 'propose',
        input: ({ context }) =>
          designPrompt({ ...context, feedback: [...context.feedback, context.refusal].filter(Boolean) }),
        onDone: { target: 'vetting', actions: assign({ proposal: ({ event }) => event.output }) },
      },
    },
    vetting: {
      invoke: {
        src: 'vet',
        input: ({ context }) => ({ brief: context.brief, proposal: context.proposal }),
        onDone: { target: 'approving', actions: assign({ design: ({ event }) => event.output, refusal: '' }) },
        onError: { guard: 'mayTryAgain', target: 'proposing', actions: 'keepRefusal' },
      },
    },
    approving: {
      invoke: {
        src: 'approve',
        input: ({ context }) => approvalPrompt(context),
        onDone: [
          {
            guard: { type: 'wantsGapsFilled', params: ({ event }) => event.output },
            target: 'proposing',
            actions: 'keepGaps',
          },
          { target: 'agreed' },
        ],
        onError: { guard: 'wantsChanges', target: 'proposing', actions: 'keepWish' },
      },
    },
    agreed: { type: 'final', meta: { requires: [{ step: 'approving', since: 'proposing' }] } },
  },
  output: ({ context }) => context.design,
});
