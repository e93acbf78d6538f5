import { approval, describeError, effect, instruction, stepError } from 'stepchart';
import * as kit from 'stepchart/kit';
import { assign, setup } from 'xstate';
import {
  type Context,
  caseOf,
  type Draft,
  initialContext,
  planOf,
  wantsConversation,
  withExtracted,
  withOutcome,
} from './learn/context.js';
import { gather, stage } from './learn/effects.js';
import { approvalPrompt, extractPrompt, judgePrompt } from './learn/prompts.js';
import * as schemas from './learn/schemas.js';

export default setup({
  types: { input: {} as schemas.Params, context: {} as Context },
  actors: {
    gather: effect({ run: gather, schema: schemas.proposals }),
    extract: instruction({ schema: schemas.extraction, maxAttempts: 5 }),
    stage: effect({ run: stage, schema: schemas.proposals }),
    search: effect({ run: (draft: Draft, host) => kit.findOverlap(host, draft), schema: schemas.overlaps }),
    judge: instruction({ schema: schemas.judgement, maxAttempts: 5 }),
    plan: effect({ run: (plan: kit.LessonPlan, host) => kit.planLesson(host, plan), schema: schemas.planned }),
    approve: approval(),
    write: effect({
      run: async (change?: kit.FileChange) => Boolean(change && (await kit.writeChange(change))),
      schema: { type: 'boolean' },
    }),
    close: effect({ run: (id: string, host) => kit.closeProposal(host, id) }),
  },
  guards: {
    wantsConversation: ({ context }) => wantsConversation(context),
    skipsProposals: ({ context }) => context.params.from === 'conversation',
    hasNext: ({ context }) => context.queue.length > 0 && context.results.length < context.params.max_lessons,
    isImprove: ({ context }) => context.judgement?.verdict === 'Improve',
    isDrop: ({ context }) => context.judgement?.verdict === 'Drop',
    isWritten: (_, isWritten: boolean) => isWritten,
    mayAskAgain: ({ context }) => context.conflicts < 2,
  },
  actions: {
    keepQueue: assign((_, queue: Draft[]) => ({ queue })),
    addToQueue: assign(({ context }, staged: Draft[]) => ({ queue: withExtracted(context, staged) })),
    takeNext: assign(({ context: { queue } }) => ({ ...caseOf(queue[0]), queue: queue.slice(1) })),
    keepOverlaps: assign((_, overlaps: kit.Overlap[]) => ({ overlaps })),
    keepJudgement: assign((_, judgement: schemas.Judgement) => ({ judgement })),
    revise: assign(({ context: { draft, judgement } }) => {
      const { title, text, tags = draft.tags } = judgement?.revised ?? draft;
      return { draft: { ...draft, title, text, tags }, improved: true };
    }),
    keepPlan: assign((_, planned: kit.PlannedLesson) => ({ planned })),
    countConflict: assign(({ context }) => ({ conflicts: context.conflicts + 1 })),
    noteWritten: assign(({ context }) => withOutcome(context, context.planned?.change.after ? 'absorbed' : 'saved')),
    noteDropped: assign(({ context }) => withOutcome(context, 'dropped')),
    noteRejected: assign(({ context }, { error }: { error: unknown }) =>
      withOutcome(context, 'rejected', stepError(error).message),
    ),
    noteSkipped: assign(({ context }, { error }: { error: unknown }) =>
      withOutcome(context, 'skipped', describeError(error)),
    ),
    keepObstacle: assign((_, { error }: { error: unknown }) => ({ obstacle: describeError(error) })),
  },
}).createMachine({
  id: 'learn',
  description:
    'Remember what was learned: weigh proposed lessons, or this conversation, and with approval save a lesson, a skill ' +
    'or an ALWAYS or NEVER rule.',
  meta: { params: schemas.params },
  context: ({ input }) => initialContext(input),
  initial: 'starting',
  states: {
    starting: { always: [{ guard: 'skipsProposals', target: 'extracting' }, { target: 'gathering' }] },
    gathering: {
      invoke: {
        src: 'gather',
        input: ({ context }) => context.params.only ?? '',
        onDone: { target: 'gathered', actions: { type: 'keepQueue', params: ({ event }) => event.output } },
        onError: { target: 'blocked', actions: { type: 'keepObstacle', params: ({ event }) => event } },
      },
    },
    gathered: { always: [{ guard: 'wantsConversation', target: 'extracting' }, { target: 'taking' }] },
    extracting: {
      invoke: {
        src: 'extract',
        input: ({ context }) => extractPrompt(context),
        onDone: { target: 'staging', actions: assign({ extracted: ({ event }) => event.output.lessons }) },
        onError: { target: 'blocked', actions: { type: 'keepObstacle', params: ({ event }) => event } },
      },
    },
    staging: {
      invoke: {
        src: 'stage',
        input: ({ context }) => ({ lessons: context.extracted, goal: context.params.goal }),
        onDone: { target: 'taking', actions: { type: 'addToQueue', params: ({ event }) => event.output } },
        onError: { target: 'blocked', actions: { type: 'keepObstacle', params: ({ event }) => event } },
      },
    },
    taking: { always: [{ guard: 'hasNext', target: 'weighing', actions: 'takeNext' }, { target: 'finished' }] },
    weighing: {
      initial: 'searching',
      onDone: 'taking',
      states: {
        searching: {
          invoke: {
            src: 'search',
            input: ({ context }) => context.draft,
            onDone: { target: 'judging', actions: { type: 'keepOverlaps', params: ({ event }) => event.output } },
            onError: { target: 'weighed', actions: { type: 'noteSkipped', params: ({ event }) => event } },
          },
        },
        judging: {
          invoke: {
            src: 'judge',
            input: ({ context }) => judgePrompt(context),
            onDone: { target: 'deciding', actions: { type: 'keepJudgement', params: ({ event }) => event.output } },
            onError: { target: 'weighed', actions: { type: 'noteSkipped', params: ({ event }) => event } },
          },
        },
        deciding: {
          always: [
            { guard: 'isImprove', target: 'searching', actions: 'revise' },
            { guard: 'isDrop', target: 'closing', actions: 'noteDropped' },
            { target: 'planning' },
          ],
        },
        planning: {
          invoke: {
            src: 'plan',
            input: ({ context }) => planOf(context),
            onDone: { target: 'approving', actions: { type: 'keepPlan', params: ({ event }) => event.output } },
            onError: { target: 'weighed', actions: { type: 'noteSkipped', params: ({ event }) => event } },
          },
        },
        approving: {
          invoke: {
            src: 'approve',
            input: ({ context }) => approvalPrompt(context),
            onDone: 'writing',
            onError: { target: 'closing', actions: { type: 'noteRejected', params: ({ event }) => event } },
          },
        },
        writing: {
          meta: { requires: [{ step: 'approving', since: 'planning' }] },
          invoke: {
            src: 'write',
            input: ({ context }) => context.planned?.change,
            onDone: [
              {
                guard: { type: 'isWritten', params: ({ event }) => event.output },
                target: 'closing',
                actions: 'noteWritten',
              },
              { guard: 'mayAskAgain', target: 'planning', actions: 'countConflict' },
              { target: 'weighed', actions: { type: 'noteSkipped', params: { error: 'Its file keeps changing.' } } },
            ],
            onError: { target: 'weighed', actions: { type: 'noteSkipped', params: ({ event }) => event } },
          },
        },
        closing: {
          invoke: { src: 'close', input: ({ context }) => context.draft.id, onDone: 'weighed', onError: 'weighed' },
        },
        weighed: { type: 'final' },
      },
    },
    finished: {
      type: 'final',
      output: ({ context }) => ({ lessons: context.results, remaining: context.queue.length }),
    },
    blocked: { type: 'final', tags: 'abort', output: ({ context }) => ({ reason: context.obstacle }) },
  },
  output: ({ event }) => event.output,
});
