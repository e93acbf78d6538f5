import { approval, describeError, effect, fanOut, instruction, stepError } from 'stepchart';
import { recallLessons } from 'stepchart/kit';
import { assign, setup } from 'xstate';
import { rejectionNote } from '../../shared/rejection.js';
import { objectOf, string, strings } from '../../shared/schemaParts.js';
import type { Amend } from '../params.js';
import { loadPlan } from '../plan/loadPlan.js';
import { planSchema } from '../plan/planSchema.js';
import {
  type Agreement,
  answersSchema,
  type Context,
  initialContext,
  type Proposal,
  withAnswers,
  withLoaded,
  withNote,
} from './context.js';
import * as prompts from './prompts.js';

const MOST_FAULTY_DRAFTS = 5;

const survey = effect({
  run: async (goal: string, host) => ({
    checks: Object.keys(host.settings.checks),
    lessons: (await recallLessons(host, goal)).text,
  }),
  schema: objectOf({ checks: strings, lessons: string }),
});

const draft = instruction({ schema: planSchema });

/** The first gate: a valid plan that a person has approved. If there is none, the reason goes to the parent as an error. */
export const agree = setup({
  types: { input: {} as Proposal, context: {} as Context, events: {} as Amend, output: {} as Agreement },
  actors: {
    survey,
    clarify: instruction({ schema: answersSchema }),
    consult: fanOut({ each: draft, onItemError: 'collect' }),
    draft,
    loadPlan,
    approve: approval(),
  },
  guards: {
    isGiven: ({ context }) => context.given !== undefined,
    isAmendment: ({ context }) => context.current !== undefined,
    mayRedraft: ({ context }) => context.given === undefined && context.faultyDrafts + 1 < MOST_FAULTY_DRAFTS,
    asksForChanges: ({ context, event }) =>
      context.given === undefined && 'error' in event && rejectionNote(event.error) !== '',
  },
}).createMachine({
  id: 'agree',
  context: ({ input }) => initialContext(input),
  initial: 'starting',
  states: {
    starting: { always: [{ guard: 'isGiven', target: 'validating' }, { target: 'surveying' }] },
    surveying: {
      invoke: {
        src: 'survey',
        input: ({ context }) => context.goal,
        onDone: {
          target: 'surveyed',
          actions: assign(({ event: { output } }) => ({ checks: output.checks, lessons: output.lessons })),
        },
      },
    },
    surveyed: { always: [{ guard: 'isAmendment', target: 'drafting' }, { target: 'clarifying' }] },
    clarifying: {
      invoke: {
        src: 'clarify',
        input: prompts.clarify,
        onDone: { target: 'consulting', actions: assign({ answers: ({ event }) => event.output }) },
      },
    },
    consulting: {
      description: 'Only with a council.',
      invoke: {
        src: 'consult',
        input: prompts.consult,
        onDone: {
          target: 'drafting',
          actions: assign({
            councilDrafts: ({ event }) => event.output.flatMap((one) => ('failed' in one ? [] : one)),
          }),
        },
      },
    },
    drafting: {
      invoke: {
        src: 'draft',
        input: prompts.draft,
        onDone: {
          target: 'validating',
          actions: assign({ file: ({ context, event }) => withAnswers(event.output, context) }),
        },
      },
    },
    validating: {
      invoke: {
        src: 'loadPlan',
        input: ({ context }) => context.given ?? context.file,
        onDone: {
          target: 'approving',
          actions: assign(({ context, event: { output } }) => ({
            file: withLoaded(output.file, context),
            remarks: output.remarks,
            faults: undefined,
            faultyDrafts: 0,
          })),
        },
        onError: {
          guard: 'mayRedraft',
          target: 'drafting',
          actions: assign(({ context, event }) => ({
            faults: describeError(event.error),
            faultyDrafts: context.faultyDrafts + 1,
          })),
        },
      },
    },
    approving: {
      invoke: {
        src: 'approve',
        input: prompts.askForApproval,
        onDone: {
          target: 'agreed',
          actions: assign(({ context, event }) => withNote(context, event.output.note)),
        },
        onError: {
          guard: 'asksForChanges',
          target: 'drafting',
          actions: assign({
            objections: ({ context, event }) => [...context.objections, stepError(event.error).note ?? ''],
          }),
        },
      },
      on: {
        amend: {
          description: 'The plan file was edited, or another is named.',
          guard: ({ context, event: { data } }) => !!(data.plan ?? (!data.request && context.given)),
          target: 'validating',
          actions: assign({ given: ({ context, event }) => event.data.plan ?? context.given }),
        },
      },
    },
    agreed: { type: 'final', meta: { requires: ['validating', { step: 'approving', since: 'validating' }] } },
  },
  output: ({ context: { file, notes, given } }) => ({ file, notes, path: given }),
});
