import { instruction, type SchemaType } from 'stepchart';
import { assign, setup } from 'xstate';
import { judge } from '../../shared/evidence/judge.js';
import { recall } from '../../shared/stages/recall.js';
import { reflectTask } from '../../shared/stages/reflectTask.js';
import { report } from '../../shared/stages/schemas.js';
import { type StageOutcome, stage } from '../../shared/stages/stage.js';
import { clip } from '../../shared/text.js';
import { keep, keepNote, keepObstacle, keepRefusal, theCase, theWork } from '../../shared/work/moves.js';
import { passChecks } from '../../shared/work/passChecks.js';
import { prepare } from '../../shared/work/prepare.js';
import { fixTask } from '../../shared/work/prompts.js';
import { changesFiles, RERUNS } from '../composing/Composition.js';
import { type Context, type Input, initialContext, resultOf, shortfallOf, stepOf } from './context.js';
import { inspection, inspectTask, review, stepTask } from './prompts.js';

type Inspected = StageOutcome<SchemaType<typeof inspection>>;

/** Does the steps of a composition in turn, with a check of each one's output. */
export const perform = setup({
  types: { input: {} as Input, context: {} as Context },
  actors: {
    recall,
    prepare,
    passChecks,
    judge,
    stage: stage(instruction({ schema: report })),
    review: stage(instruction({ schema: review }), ({ summary, problems }) => [summary, ...problems].join('\n- ')),
    inspect: stage(instruction({ schema: inspection })),
  },
  guards: {
    changesFiles: ({ context }) => changesFiles(context.composed),
    hasReview: ({ context }) => stepOf(context).role === 'review',
    hasStep: ({ context }) => context.step < context.composed.length,
    hasPassed: ({ context }) => context.shortfalls.length === 0,
    mayRerun: ({ context }) => context.shortfalls.length <= RERUNS,
    needsFixes: ({ context }) =>
      stepOf(context).role === 'review' && context.doubts.length > 0 && context.reviews < context.maxRounds,
  },
  actions: {
    keepReview: assign(({ context }, { dossier, result }: StageOutcome<SchemaType<typeof review>>) => {
      const findings = (result?.problems ?? []).map((problem) => ({ severity: 'major' as const, problem }));
      // A review that comes before any work has found the work to do, and no fault in it.
      const isOfWork = changesFiles(context.composed.slice(0, context.step));
      const isOpen = isOfWork && findings.length > 0;
      return { dossier, findings, doubts: isOpen ? [`The last review left ${findings.length} problem(s) open.`] : [] };
    }),
    // A check's own note would only push a report out of the budget.
    keepInspection: assign(({ context }, { result, dossier: { proposed } }: Inspected) => ({
      dossier: { ...context.dossier, proposed },
      shortfalls: result?.passed ? [] : [...context.shortfalls, clip(result?.summary ?? '', 1000)],
    })),
    countFix: assign(({ context }) => ({ reviews: context.reviews + 1, shortfalls: [] })),
    moveOn: assign(({ context }) => ({ step: context.step + 1 })),
  },
}).createMachine({
  id: 'perform',
  context: ({ input }) => initialContext(input),
  initial: 'starting',
  on: { 'xstate.error.actor.*': { target: '.ended', actions: keepObstacle } },
  states: {
    starting: { always: [{ guard: 'changesFiles', target: 'preparing' }, { target: 'recalling' }] },
    preparing: { invoke: { src: 'prepare', input: theWork, onDone: { target: 'between', actions: keep } } },
    recalling: {
      invoke: {
        src: 'recall',
        input: ({ context }) => context.dossier.goal,
        onDone: {
          target: 'between',
          actions: assign({ dossier: ({ context, event }) => ({ ...context.dossier, recalled: event.output }) }),
        },
      },
    },
    between: {
      always: [
        { guard: 'hasReview', target: 'reviewing' },
        { guard: 'hasStep', target: 'working' },
        { guard: 'changesFiles', target: 'verifying' },
        { target: 'ended' },
      ],
    },
    working: { invoke: { src: 'stage', input: stepTask, onDone: { target: 'inspecting', actions: keepNote } } },
    reviewing: {
      invoke: {
        src: 'review',
        input: stepTask,
        onDone: { target: 'inspecting', actions: { type: 'keepReview', params: ({ event }) => event.output } },
      },
    },
    inspecting: {
      invoke: {
        src: 'inspect',
        input: inspectTask,
        onDone: { target: 'inspected', actions: { type: 'keepInspection', params: ({ event }) => event.output } },
      },
    },
    inspected: {
      always: [
        { guard: 'needsFixes', target: 'fixing', actions: 'countFix' },
        { guard: 'hasPassed', target: 'between', actions: 'moveOn' },
        { guard: 'mayRerun', target: 'between' },
        { target: 'askingForLesson' },
      ],
    },
    fixing: { invoke: { src: 'stage', input: fixTask, onDone: { target: 'between', actions: keepNote } } },
    askingForLesson: {
      invoke: {
        src: 'stage',
        input: ({ context }) => reflectTask(context.dossier, shortfallOf(context)),
        onDone: { target: 'ended', actions: keepNote },
      },
    },
    verifying: { invoke: { src: 'passChecks', input: theWork, onDone: { target: 'judging', actions: keep } } },
    judging: {
      invoke: { src: 'judge', input: theCase, onDone: 'passed', onError: { target: 'ended', actions: keepRefusal } },
    },
    passed: {
      type: 'final',
      meta: {
        requires: [
          { step: 'verifying', since: 'between' },
          { step: 'judging', since: 'verifying' },
        ],
      },
    },
    ended: { type: 'final', description: 'With another verdict, or with none if it only read.' },
  },
  output: resultOf,
});
