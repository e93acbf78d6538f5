import { instruction } from 'stepchart';
import { setup } from 'xstate';
import * as tasks from './feature-development/prompts.js';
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
  theCase,
  theWork,
} from './shared/work/moves.js';
import { fixTask } from './shared/work/prompts.js';
import { rejectionOf, summaryOf } from './shared/work/summaryOf.js';
import { newWork, type Params, params, type Work } from './shared/work/Work.js';

export default setup({
  types: { input: {} as Params, context: {} as Work },
  actors: { ...actors, review: stage(instruction({ schema: review })) },
}).createMachine({
  id: 'feature-development',
  description:
    'Add a new feature: build, implement or create functionality, such as an option, command, endpoint, page or ' +
    'support for something. Analyzes, plans, implements and reviews, until the checks pass.',
  meta: { params },
  context: ({ input }) => newWork(input),
  initial: 'preparing',
  on: { 'xstate.error.actor.*': { target: '.notPassed', actions: keepObstacle } },
  states: {
    preparing: { invoke: { src: 'prepare', input: theWork, onDone: { target: 'analyzing', actions: keep } } },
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
