import { setup } from 'xstate';
import * as tasks from './plan-do/prompts.js';
import { actors } from './shared/work/actors.js';
import { isRejected, keep, keepNote, keepObstacle, keepRefusal, theCase, theWork } from './shared/work/moves.js';
import { rejectionOf, summaryOf } from './shared/work/summaryOf.js';
import { newWork, type Params, params, type Work } from './shared/work/Work.js';

export default setup({
  types: { input: {} as Params, context: {} as Work },
  actors,
}).createMachine({
  id: 'plan-do',
  description:
    'Plan a small task or chore, then do it, until the checks pass: update, upgrade, bump, configure or remove ' +
    'something. Also a building block for other programs.',
  meta: { params },
  context: ({ input }) => newWork(input),
  initial: 'preparing',
  on: { 'xstate.error.actor.*': { target: '.notPassed', actions: keepObstacle } },
  states: {
    preparing: { invoke: { src: 'prepare', input: theWork, onDone: { target: 'planning', actions: keep } } },
    planning: {
      invoke: {
        src: 'plan',
        input: tasks.plan,
        onDone: { target: 'doing', actions: keep },
        onError: { guard: isRejected, target: 'rejected' },
      },
    },
    doing: {
      meta: { requires: ['planning'] },
      invoke: { src: 'stage', input: tasks.carryOut, onDone: { target: 'checking', actions: keepNote } },
    },
    checking: { invoke: { src: 'passChecks', input: theWork, onDone: { target: 'judging', actions: keep } } },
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
          { step: 'checking', since: 'doing' },
          { step: 'judging', since: 'checking' },
        ],
      },
      output: summaryOf,
    },
    notPassed: { type: 'final', description: 'WARN, FAIL or ENVIRONMENT-SKIP', output: summaryOf },
    rejected: { type: 'final', tags: 'abort', output: rejectionOf },
  },
  output: ({ event }) => event.output,
});
