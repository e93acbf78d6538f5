import { approval, effect } from 'stepchart';
import { type ApplyPlan, applyPlan } from 'stepchart/kit';
import { assign, setup } from 'xstate';
import { listOf, objectOf, string } from '../../shared/schemaParts.js';
import { type Order, plan } from './plan.js';
import { approvalPrompt, type Context, type Report, reportOf } from './reports.js';

const write = effect({
  schema: objectOf({ id: string, files: listOf(objectOf({ path: string, decision: string })) }),
  run(approved: ApplyPlan | undefined, host) {
    if (!approved) throw new Error('There is no plan.');
    return applyPlan(host, approved);
  },
});

/** The only way in which `author` changes a file of the user's. A rejection or a failure goes to the parent. */
export const apply = setup({
  types: { input: {} as Order, context: {} as Context, output: {} as Report },
  actors: { plan, approve: approval(), write },
}).createMachine({
  id: 'apply',
  context: ({ input }) => ({ order: input }),
  initial: 'planning',
  states: {
    planning: {
      invoke: {
        src: 'plan',
        input: ({ context }) => context.order,
        onDone: { target: 'approving', actions: assign({ planned: ({ event }) => event.output }) },
      },
    },
    approving: { invoke: { src: 'approve', input: ({ context }) => approvalPrompt(context), onDone: 'writing' } },
    writing: {
      meta: { requires: [{ step: 'approving', since: 'planning' }] },
      invoke: {
        src: 'write',
        input: ({ context }) => context.planned?.plan,
        onDone: { target: 'applied', actions: assign({ applied: ({ event }) => event.output }) },
      },
    },
    applied: { type: 'final' },
  },
  output: ({ context }) => reportOf(context),
});
