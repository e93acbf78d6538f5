import { command, describeError } from 'stepchart';
import { assign, setup } from 'xstate';
import { type CheckName, type Evidence, unsuccessfulRun } from './Evidence.js';
import { observeTree, type Tree } from './observeTree.js';

/**
 * Runs each check that is set, whatever the others do, between two looks at the files. It never fails.
 * The tests come last, since they may need what the build makes, and must see what a linter rewrites.
 */
export const runChecks = setup({
  types: { input: {} as Evidence, context: {} as Evidence, output: {} as { evidence: Evidence } },
  actors: { observeTree, check: command({ optional: true, timeoutSeconds: 3600 }) },
  actions: {
    keepTree: assign((_, { output }: { output: Tree }) => ({ tree: output })),
    loseTree: assign(({ context }, { error }: { error: unknown }) => ({
      treeProblem: context.treeProblem ?? describeError(error),
    })),
    keepPass: assign(({ context }, name: CheckName) => ({
      checks: { ...context.checks, [name]: { status: 'passed', exit_code: 0 } },
    })),
    keepFailure: assign(({ context, event }, name: CheckName) => ({
      checks: { ...context.checks, [name]: unsuccessfulRun(event.error) },
    })),
  },
}).createMachine({
  id: 'runChecks',
  context: ({ input }) => ({ ...input, checks: {} }),
  initial: 'findingEdits',
  states: {
    findingEdits: {
      invoke: {
        src: 'observeTree',
        input: ({ context }) => ({ since: context.tree?.ledger, by: 'agent' }),
        onDone: { target: 'building', actions: { type: 'keepTree', params: ({ event }) => event } },
        onError: { target: 'building', actions: { type: 'loseTree', params: ({ event }) => event } },
      },
    },
    building: {
      invoke: {
        src: 'check',
        input: { check: 'build' },
        onDone: { target: 'linting', actions: { type: 'keepPass', params: 'build' } },
        onError: { target: 'linting', actions: { type: 'keepFailure', params: 'build' } },
      },
    },
    linting: {
      invoke: {
        src: 'check',
        input: { check: 'lint' },
        onDone: { target: 'testing', actions: { type: 'keepPass', params: 'lint' } },
        onError: { target: 'testing', actions: { type: 'keepFailure', params: 'lint' } },
      },
    },
    testing: {
      invoke: {
        src: 'check',
        input: { check: 'test' },
        onDone: { target: 'findingOutputs', actions: { type: 'keepPass', params: 'test' } },
        onError: { target: 'findingOutputs', actions: { type: 'keepFailure', params: 'test' } },
      },
    },
    findingOutputs: {
      invoke: {
        src: 'observeTree',
        input: ({ context }) => ({ since: context.tree?.ledger, by: 'checks' }),
        onDone: { target: 'done', actions: { type: 'keepTree', params: ({ event }) => event } },
        onError: { target: 'done', actions: { type: 'loseTree', params: ({ event }) => event } },
      },
    },
    done: { type: 'final' },
  },
  output: ({ context }) => ({ evidence: context }),
});
