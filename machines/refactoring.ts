import { instruction } from 'stepchart';
import { assign, setup } from 'xstate';
import { checksDoNotPass, keepUnsafeStart } from './refactoring/moves.js';
import * as tasks from './refactoring/prompts.js';
import { review } from './shared/stages/findings.js';
import { stage } from './shared/stages/stage.js';
import { actors } from './shared/work/actors.js';
import {
  isRejected,
  keep,
  keepNote,
  keepObstacle,
  keepRefusal,
  keepReview,
  needsFixes,
  theCase,
  theWork,
} from './shared/work/moves.js';
import { fixTask } from './shared/work/prompts.js';
import { rejectionOf, summaryOf } from './shared/work/summaryOf.js';
import { newWork, type Params, params, type Work } from './shared/work/Work.js';

export default setup({
  types: { input: {} as Params, context: {} as Work },
  actors: { ...actors, review: stage(instruction({ schema: review })) },
  guards: { hasIncrementsLeft: ({ context }) => context.step + 1 < context.steps.length },
  actions: { beginNextIncrement: assign({ step: ({ context }) => context.step + 1 }) },
}).createMachine({
  id: 'refactoring',
  description:
    'Refactor code without changing its behaviour: restructure, clean up, simplify, rename, extract, split, move or ' +
    'remove duplication. Works in small increments, and the checks must pass before it and after each one.',
  meta: { params },
  context: ({ input }) => newWork(input),
  initial: 'preparing',
  on: { 'xstate.error.actor.*': { target: '.notPassed', actions: keepObstacle } },
  states: {
    preparing: {
      invoke: {
        src: 'prepare',
        input: theWork,
        onDone: [
          { guard: checksDoNotPass, target: 'notPassed', actions: keepUnsafeStart },
          { target: 'analyzing', actions: keep },
        ],
      },
    },
    analyzing: { invoke: { src: 'stage', input: tasks.analyze, onDone: { target: 'planning', actions: keepNote } } },
    planning: {
      invoke: {
        src: 'plan',
        input: tasks.plan,
        onDone: { target: 'implementing', actions: keep },
        onError: { guard: isRejected, target: 'rejected' },
      },
    },
    implementing: {
      meta: { requires: ['preparing', 'planning'] },
      invoke: { src: 'stage', input: tasks.implement, onDone: { target: 'checking', actions: keepNote } },
    },
    checking: {
      invoke: {
        src: 'passChecks',
        input: theWork,
        onDone: [
          { guard: checksDoNotPass, target: 'notPassed', actions: keep },
          { target: 'checked', actions: keep },
        ],
      },
    },
    checked: {
      meta: { requires: [{ step: 'checking', since: 'implementing' }] },
      always: [
        { guard: 'hasIncrementsLeft', target: 'implementing', actions: 'beginNextIncrement' },
        { target: 'reviewing' },
      ],
    },
    reviewing: {
      invoke: {
        src: 'review',
        input: tasks.review,
        onDone: [
          { guard: needsFixes, target: 'fixing', actions: keepReview },
          { target: 'verifying', actions: keepReview },
        ],
      },
    },
    fixing: { invoke: { src: 'stage', input: fixTask, onDone: { target: 'checking', actions: keepNote } } },
    verifying: { invoke: { src: 'passChecks', input: theWork, onDone: { target: 'judging', actions: keep } } },
    judging: {
      invoke: {
        src: 'judge',
        input: theCase,
        onDone: 'passed',
        onError: { target: 'notPassed', actions: keepRefusal },
      },
    },
    passed: {
      type: 'final',
      meta: {
        requires: [
          'preparing',
          { step: 'reviewing', since: 'implementing' },
          { step: 'reviewing', since: 'fixing' },
          { step: 'verifying', since: 'reviewing' },
          { step: 'judging', since: 'verifying' },
        ],
      },
      output: summaryOf,
    },
    notPassed: { type: 'final', description: 'WARN, FAIL or ENVIRONMENT-SKIP', output: summaryOf },
    rejected: { type: 'final', tags: 'abort', output: rejectionOf },
  },
  output: ({ event }) => event.output,
});
