import { instruction } from 'stepchart';
import { setup } from 'xstate';
import * as tasks from './plan-do/prompts.js';
import { judge } from './shared/evidence/judge.js';
import { report } from './shared/stages/schemas.js';
import { stage } from './shared/stages/stage.js';
import { isRejected, keep, keepNote, keepObstacle, keepRefusal, theCase, theWork } from './shared/work/moves.js';
import { passChecks } from './shared/work/passChecks.js';
import { plan } from './shared/work/plan.js';
import { prepare } from './shared/work/prepare.js';
import { rejectionOf, summaryOf } from './shared/work/summaryOf.js';
import { newWork, type Params, params, type Work } from './shared/work/Work.js';

export default setup({
  types: { input: {} as Params, context: {} as Work },
  actors: { prepare, plan, passChecks, judge, stage: stage(instruction({ schema: report })) },
}).createMachine({
  id: 'plan-do',
  description:
    'Plan a task, then do it, until the checks pass. For a small, well-understood change or chore, such as to ' +
    'update, upgrade, bump, configure or remove something, and as a building block for other programs.',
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
