import { command, describeError, fanOut, instruction } from 'stepchart';
import { assign, sendParent, setup } from 'xstate';
import { propose } from '../../shared/stages/propose.js';
import { recall } from '../../shared/stages/recall.js';
import { isAmiss, look, watchOn } from '../files/look.js';
import * as moves from './context.js';
import * as prompts from './prompts.js';
import { reviewSchema } from './review.js';
import type { Gate, JobMoved } from './Standing.js';

const watch = ({ context }: { context: moves.Context }) => watchOn(context.job, context.standing.hashes);

/** Takes one job through its gates, until it is done or blocked. */
export const job = setup({
  types: { input: {} as moves.Assignment, context: {} as moves.Context },
  actors: {
    look,
    recall,
    work: instruction({ schema: moves.workSchema }),
    runChecks: fanOut({ each: command({ timeoutSeconds: 3600 }), concurrency: 1 }),
    review: instruction({ schema: reviewSchema }),
    propose,
  },
  actions: {
    tell: sendParent(
      ({ context }, phase: string): JobMoved => ({
        type: 'job.moved',
        id: context.job.id,
        standing: { ...context.standing, phase },
      }),
    ),
    fail: assign(({ context, event }, { gate, cause }: { gate: Gate; cause: string }) =>
      moves.failed(context, gate, `${cause}: ${describeError(event.error)}`),
    ),
  },
  guards: {
    mayGoOn: ({ context }) =>
      context.failures < context.job.maxIterations && context.standing.reopened <= moves.MOST_REOPENINGS,
    reachesTarget: ({ context }) => context.standing.gates.reward === 'passed',
  },
}).createMachine({
  id: 'job',
  context: ({ input }) => ({ ...input, failures: 0, recalled: '', proposals: [] }),
  initial: 'hashingInputs',
  states: {
    hashingInputs: {
      invoke: {
        src: 'look',
        input: watch,
        onDone: [
          {
            guard: ({ context }) => !context.standing.hasPassed,
            target: 'recalling',
            actions: assign(({ context, event }) => moves.noted(context, { hashes: event.output.hashes })),
          },
          {
            guard: ({ event }) => isAmiss(event.output),
            target: 'recalling',
            actions: assign(({ context, event }) => moves.reopened(context, event.output)),
          },
          { target: 'stillFresh' },
        ],
        onError: { target: 'blocked', actions: { type: 'fail', params: { gate: 'inputs', cause: 'Unreadable' } } },
      },
    },
    recalling: {
      invoke: {
        src: 'recall',
        input: ({ context }) => [context.job.objective, ...context.job.acceptance].join('\n'),
        onDone: { target: 'iterating', actions: assign({ recalled: ({ event }) => event.output.text }) },
        onError: 'iterating',
      },
    },
    iterating: {
      always: [
        { guard: 'mayGoOn', target: 'working', actions: assign(({ context }) => moves.begun(context)) },
        { target: 'blocked' },
      ],
    },
    working: {
      entry: { type: 'tell', params: 'working' },
      invoke: {
        src: 'work',
        input: prompts.work,
        onDone: { target: 'inspecting', actions: assign(({ context, event }) => moves.worked(context, event.output)) },
        onError: {
          target: 'iterating',
          actions: { type: 'fail', params: { gate: 'truth', cause: 'The agent gave up' } },
        },
      },
    },
    inspecting: {
      entry: { type: 'tell', params: 'checking' },
      invoke: {
        src: 'look',
        input: watch,
        onDone: [
          {
            guard: ({ event }) => event.output.changed.length > 0,
            target: 'iterating',
            actions: assign(({ context, event }) => moves.reopened(context, event.output)),
          },
          {
            guard: ({ event }) => event.output.lacking.length > 0,
            target: 'iterating',
            actions: assign(({ context, event }) => moves.lackedFiles(context, event.output)),
          },
          { target: 'checking' },
        ],
        onError: { target: 'iterating', actions: { type: 'fail', params: { gate: 'truth', cause: 'Unreadable' } } },
      },
    },
    checking: {
      invoke: {
        src: 'runChecks',
        input: ({ context }) => ({ items: context.job.checks.map((check) => ({ check })) }),
        onDone: { target: 'reviewing', actions: assign(({ context }) => moves.passed(context, 'truth')) },
        onError: {
          target: 'iterating',
          actions: assign(({ context, event }) => moves.failedCheck(context, event.error)),
        },
      },
    },
    reviewing: {
      entry: { type: 'tell', params: 'in review' },
      invoke: {
        src: 'review',
        input: prompts.review,
        onDone: { target: 'scored', actions: assign(({ context, event }) => moves.reviewed(context, event.output)) },
        onError: { target: 'iterating', actions: { type: 'fail', params: { gate: 'reward', cause: 'No review' } } },
      },
    },
    scored: { always: [{ guard: 'reachesTarget', target: 'hashingAgain' }, { target: 'iterating' }] },
    hashingAgain: {
      invoke: {
        src: 'look',
        input: watch,
        onDone: [
          {
            guard: ({ event }) => isAmiss(event.output),
            target: 'iterating',
            actions: assign(({ context, event }) => moves.reopened(context, event.output)),
          },
          { target: 'passed' },
        ],
        onError: { target: 'iterating', actions: { type: 'fail', params: { gate: 'inputs', cause: 'Unreadable' } } },
      },
    },
    passed: {
      meta: {
        requires: [
          { step: 'inspecting', since: 'working' },
          { step: 'checking', since: 'working' },
          { step: 'reviewing', since: 'checking' },
          { step: 'hashingAgain', since: 'reviewing' },
        ],
      },
      entry: assign(({ context }) => moves.noted(context, { status: 'done', hasPassed: true })),
      always: 'closingOut',
    },
    stillFresh: { entry: assign(({ context }) => moves.noted(context, { status: 'done' })), always: 'closedOut' },
    blocked: { entry: assign(({ context }) => moves.noted(context, { status: 'blocked' })), always: 'closingOut' },
    closingOut: {
      description: 'A repeat after a crash stages nothing twice.',
      invoke: {
        src: 'propose',
        input: ({ context }) => ({ lessons: context.proposals, topic: context.job.objective }),
        onDone: {
          target: 'closedOut',
          actions: assign(({ context, event }) =>
            moves.noted(context, { lessons: [...new Set([...context.standing.lessons, ...event.output])] }),
          ),
        },
        // The lessons are still in the journal, and are not worth the job's work.
        onError: 'closedOut',
      },
    },
    closedOut: { type: 'final', entry: { type: 'tell', params: '' } },
  },
});
