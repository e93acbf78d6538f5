import { describeError, instruction } from 'stepchart';
import { assign, setup } from 'xstate';
import { propose } from '../../shared/stages/propose.js';
import { clip } from '../../shared/text.js';
import { apply } from '../applying/apply.js';
import type { Brief } from '../Brief.js';
import { agreeOnDesign } from '../designing/agreeOnDesign.js';
import { generated, generatePrompt } from '../generating/generatePrompt.js';
import { prepare } from '../generating/prepare.js';
import { findingsText } from '../judging/Finding.js';
import { judge } from '../judging/judge.js';
import { MOST_WISHES, wishOf } from '../wishOf.js';
import { type Context, deservesPolish, errorCodes, initialContext, type Made, orderOf, summaryOf } from './context.js';
import { reflect, reflectPrompt } from './learning.js';

/** Creates or updates: design, generate, judge, apply, and learn from what failed. */
export const make = setup({
  types: { input: {} as Brief, context: {} as Context, output: {} as Made },
  actors: {
    agreeOnDesign,
    prepare,
    generate: instruction({ schema: generated, maxAttempts: 5 }),
    judge,
    apply,
    reflect,
    propose,
  },
  guards: {
    hasErrors: ({ context }) => errorCodes(context) !== '',
    deservesPolish: ({ context }) => deservesPolish(context),
    isLastRound: ({ context }) => context.failures.length + 1 >= context.brief.params.max_rounds,
    hasSameErrors: ({ context }) => errorCodes(context) === context.lastErrors,
    wantsChanges: ({ context, event }) => wishOf(event.error) !== '' && context.wishes.length < MOST_WISHES,
    hadSetbacks: ({ context }) => context.failures.length + context.wishes.length > 0,
  },
  actions: {
    keepErrors: assign(({ context }) => {
      const feedback = findingsText(context.judgement.findings);
      return { feedback, failures: [...context.failures, feedback], lastErrors: errorCodes(context) };
    }),
    keepWarnings: assign(({ context }) => ({
      feedback: `Only warnings. Mend those that you can.\n${findingsText(context.judgement.findings)}`,
    })),
    keepObjection: assign(({ context, event }) => {
      const objection = clip(describeError(event.error), 2000);
      return { objection, feedback: objection, failures: [...context.failures, objection] };
    }),
    keepWish: assign(({ context, event }) => ({
      feedback: `The user: ${wishOf(event.error)}`,
      wishes: [...context.wishes, wishOf(event.error)],
    })),
  },
}).createMachine({
  id: 'make',
  context: ({ input }) => initialContext(input),
  initial: 'designing',
  states: {
    designing: {
      invoke: {
        src: 'agreeOnDesign',
        input: ({ context: { brief, design, feedback } }) => ({
          brief,
          design,
          feedback: feedback ? [`It could not be built:\n${feedback}`] : [],
        }),
        onDone: { target: 'preparing', actions: assign({ design: ({ event }) => event.output, objection: '' }) },
      },
    },
    preparing: {
      invoke: {
        src: 'prepare',
        input: ({ context }) => ({ design: context.design, scope: context.brief.request.scope }),
        onDone: { target: 'generating', actions: assign({ candidate: ({ event }) => event.output }) },
      },
    },
    generating: {
      invoke: {
        src: 'generate',
        input: ({ context }) => generatePrompt(context),
        onDone: {
          target: 'judging',
          actions: assign(({ context, event }) => ({ sent: event.output.files ?? {}, drafts: context.drafts + 1 })),
        },
        onError: [
          { guard: 'isLastRound', target: 'reflecting', actions: 'keepObjection' },
          { target: 'designing', actions: 'keepObjection' },
        ],
      },
    },
    judging: {
      invoke: {
        src: 'judge',
        input: ({ context: { brief, design, candidate, sent } }) => ({
          scope: brief.request.scope,
          components: design.components,
          candidate,
          sent,
        }),
        onDone: { target: 'judged', actions: assign({ judgement: ({ event }) => event.output }) },
        onError: { guard: 'wantsChanges', target: 'generating', actions: 'keepWish' },
      },
    },
    judged: {
      always: [
        { guard: 'hasErrors', target: 'failed' },
        { guard: 'deservesPolish', target: 'generating', actions: 'keepWarnings' },
        { target: 'applying' },
      ],
    },
    failed: {
      always: [
        { guard: 'isLastRound', target: 'reflecting', actions: 'keepErrors' },
        { guard: 'hasSameErrors', target: 'designing', actions: 'keepErrors' },
        { target: 'generating', actions: 'keepErrors' },
      ],
    },
    applying: {
      meta: { requires: ['designing', { step: 'judging', since: 'generating' }] },
      invoke: {
        src: 'apply',
        input: ({ context }) => orderOf(context),
        onDone: { target: 'applied', actions: assign({ report: ({ event }) => event.output }) },
        onError: { guard: 'wantsChanges', target: 'generating', actions: 'keepWish' },
      },
    },
    applied: { always: [{ guard: 'hadSetbacks', target: 'reflecting' }, { target: 'done' }] },
    reflecting: {
      invoke: {
        src: 'reflect',
        input: ({ context }) => reflectPrompt(context),
        onDone: { target: 'proposing', actions: assign({ lessons: ({ event }) => event.output.lessons ?? [] }) },
        onError: 'done',
      },
    },
    proposing: {
      invoke: {
        src: 'propose',
        input: ({ context }) => ({ lessons: context.lessons, topic: context.brief.params.goal }),
        onDone: { target: 'done', actions: assign({ proposed: ({ event }) => event.output }) },
        onError: 'done',
      },
    },
    done: { type: 'final' },
  },
  output: ({ context }) => summaryOf(context),
});
