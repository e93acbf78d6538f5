import { approval, describeError, instruction, stepError } from 'stepchart';
import { assign, setup } from 'xstate';
import { rejectionNote } from './shared/rejection.js';
import { isSerious } from './shared/stages/findings.js';
import { recall } from './shared/stages/recall.js';
import { report } from './shared/stages/schemas.js';
import { stage } from './shared/stages/stage.js';
import {
  afterDraft,
  afterLooking,
  afterReview,
  type Context,
  initialContext,
  whereToLook,
  withObjection,
} from './write-review/context.js';
import { findDraft } from './write-review/findDraft.js';
import * as tasks from './write-review/prompts.js';
import { critique, draft, type Params, params } from './write-review/schemas.js';
import { gaveUp, ranOutOfRounds, summaryOf, wasRejected } from './write-review/summaries.js';

export default setup({
  types: { input: {} as Params, context: {} as Context },
  actors: {
    recall,
    findDraft,
    write: stage(instruction({ schema: draft })),
    review: stage(instruction({ schema: critique })),
    lookBack: stage(instruction({ schema: report })),
    approve: approval(),
  },
  guards: {
    needsChanges: ({ context }) => context.findings.some(isSerious),
    needsApproval: ({ context }) => context.params.approve,
    hasRoundsLeft: ({ context }) => context.round < context.params.max_rounds,
    asksForChanges: ({ event }) => rejectionNote(event.error) !== '',
  },
}).createMachine({
  id: 'write-review',
  description:
    'Write a document and revise it until a review accepts it: draft docs, a README, guide, design, spec, proposal, ' +
    'report, changelog or release notes. Also a building block for other programs.',
  meta: { params },
  context: ({ input }) => initialContext(input),
  initial: 'recalling',
  states: {
    recalling: {
      invoke: {
        src: 'recall',
        input: ({ context }) => context.params.goal,
        onDone: {
          target: 'writing',
          actions: assign({ dossier: ({ context: { dossier }, event }) => ({ ...dossier, recalled: event.output }) }),
        },
        onError: 'writing',
      },
    },
    writing: {
      invoke: {
        src: 'write',
        input: tasks.write,
        onDone: { target: 'findingDraft', actions: assign(({ context, event }) => afterDraft(context, event.output)) },
        onError: 'blocked',
      },
    },
    findingDraft: {
      invoke: {
        src: 'findDraft',
        input: ({ context }) => whereToLook(context),
        onDone: { target: 'reviewing', actions: assign(({ event }) => afterLooking(event.output)) },
        onError: { target: 'sentBack', actions: assign(({ event }) => withObjection(describeError(event.error))) },
      },
    },
    reviewing: {
      invoke: {
        src: 'review',
        input: tasks.review,
        onDone: { target: 'reviewed', actions: assign(({ event }) => afterReview(event.output)) },
        onError: 'blocked',
      },
    },
    reviewed: {
      always: [
        { guard: 'needsChanges', target: 'sentBack' },
        { guard: 'needsApproval', target: 'approving' },
        { target: 'accepted' },
      ],
    },
    approving: {
      invoke: {
        src: 'approve',
        input: tasks.approve,
        onDone: 'accepted',
        onError: [
          {
            guard: 'asksForChanges',
            target: 'sentBack',
            actions: assign(({ event }) => withObjection(`The user says: ${stepError(event.error).note}`)),
          },
          { target: 'rejected' },
        ],
      },
    },
    sentBack: { always: [{ guard: 'hasRoundsLeft', target: 'writing' }, { target: 'askingForLesson' }] },
    askingForLesson: {
      invoke: {
        src: 'lookBack',
        input: tasks.lookBack,
        onDone: { target: 'outOfRounds', actions: assign(({ event }) => ({ dossier: event.output.dossier })) },
        onError: 'outOfRounds',
      },
    },
    accepted: {
      type: 'final',
      meta: {
        requires: [
          { step: 'findingDraft', since: 'writing' },
          { step: 'reviewing', since: 'writing' },
        ],
      },
      output: summaryOf,
    },
    outOfRounds: { type: 'final', tags: 'abort', output: ranOutOfRounds },
    rejected: { type: 'final', tags: 'abort', output: wasRejected },
    blocked: { type: 'final', tags: 'abort', output: gaveUp },
  },
  output: ({ event }) => event.output,
});
