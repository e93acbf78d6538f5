import { instruction } from 'stepchart';
import { setup } from 'xstate';
import { caseOfFix, keepReproduction, mayTryAgain, summaryOfFix, testsFail } from './bug-fix/moves.js';
import * as tasks from './bug-fix/prompts.js';
import { runChecks } from './shared/evidence/runChecks.js';
import { review } from './shared/stages/findings.js';
import { stage } from './shared/stages/stage.js';
import { actors } from './shared/work/actors.js';
import {
  checksFail,
  isRejected,
  keep,
  keepNote,
  keepObstacle,
  keepRefusal,
  keepReview,
  needsFixes,
  theWork,
} from './shared/work/moves.js';
import { fixTask } from './shared/work/prompts.js';
import { rejectionOf } from './shared/work/summaryOf.js';
import { newWork, type Params, params, type Work } from './shared/work/Work.js';

export default setup({
  types: { input: {} as Params, context: {} as Work },
  actors: { ...actors, runChecks, review: stage(instruction({ schema: review })) },
}).createMachine({
  id: 'bug-fix',
  description:
    'Fix a bug: debug an error, crash, exception, regression, failing test, or anything broken or wrong. Diagnoses ' +
    'the root cause, and sees a test fail before the fix and pass after it.',
  meta: { params },
  context: ({ input }) => newWork(input),
  initial: 'preparing',
  on: { 'xstate.error.actor.*': { target: '.notPassed', actions: keepObstacle } },
  states: {
    preparing: { invoke: { src: 'prepare', input: theWork, onDone: { target: 'diagnosing', actions: keep } } },
    diagnosing: { invoke: { src: 'stage', input: tasks.diagnose, onDone: { target: 'planning', actions: keepNote } } },
    planning: {
      invoke: {
        src: 'plan',
        input: tasks.plan,
        onDone: [
          { guard: testsFail, target: 'implementing', actions: keep },
          { target: 'writingTest', actions: keep },
        ],
        onError: { guard: isRejected, target: 'rejected' },
      },
    },
    writingTest: {
      invoke: { src: 'stage', input: tasks.writeTest, onDone: { target: 'reproducing', actions: keepNote } },
    },
    reproducing: {
      invoke: {
        src: 'runChecks',
        input: ({ context }) => context.evidence,
        onDone: [
          { guard: mayTryAgain, target: 'writingTest', actions: keepReproduction },
          { target: 'implementing', actions: keepReproduction },
        ],
      },
    },
    implementing: {
      meta: { requires: ['planning'] },
      invoke: { src: 'stage', input: tasks.implement, onDone: { target: 'checking', actions: keepNote } },
    },
    checking: {
      invoke: {
        src: 'passChecks',
        input: theWork,
        onDone: [
          { guard: checksFail, target: 'notPassed', actions: keep },
          { target: 'reviewing', actions: keep },
        ],
      },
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
      description: 'A test must have failed before the fix, and pass now.',
      invoke: {
        src: 'judge',
        input: caseOfFix,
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
      output: summaryOfFix,
    },
    notPassed: { type: 'final', description: 'WARN, FAIL or ENVIRONMENT-SKIP', output: summaryOfFix },
    rejected: { type: 'final', tags: 'abort', output: rejectionOf },
  },
  output: ({ event }) => event.output,
});
