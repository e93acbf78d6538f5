import { instruction } from 'stepchart';
import { assign, setup } from 'xstate';
import { checksThat } from '../evidence/Evidence.js';
import { runChecks } from '../evidence/runChecks.js';
import { reflectTask } from '../stages/reflectTask.js';
import { report } from '../stages/schemas.js';
import { stage } from '../stages/stage.js';
import { failuresIn, repairTask } from './prompts.js';
import type { Work } from './Work.js';

/** Runs the checks, and has the agent repair what fails, a bounded number of times. Its evidence says how that went. */
export const passChecks = setup({
  types: {
    input: {} as Work,
    context: {} as Work & { repairs: number },
    output: {} as Pick<Work, 'dossier' | 'evidence'>,
  },
  actors: { runChecks, stage: stage(instruction({ schema: report })) },
  guards: {
    noneFails: ({ context }) => checksThat('failed', context.evidence.checks).length === 0,
    hasRoundsLeft: ({ context }) => context.repairs < context.maxRounds,
  },
}).createMachine({
  id: 'passChecks',
  context: ({ input }) => ({ ...input, repairs: 0 }),
  initial: 'checking',
  states: {
    checking: {
      invoke: {
        src: 'runChecks',
        input: ({ context }) => context.evidence,
        onDone: { target: 'checked', actions: assign(({ event }) => event.output) },
      },
    },
    checked: {
      always: [
        { guard: 'noneFails', target: 'clear' },
        { guard: 'hasRoundsLeft', target: 'repairing' },
        { target: 'askingForLesson' },
      ],
    },
    repairing: {
      invoke: {
        src: 'stage',
        input: repairTask,
        onDone: {
          target: 'checking',
          actions: assign(({ context, event }) => ({ dossier: event.output.dossier, repairs: context.repairs + 1 })),
        },
        // What it left is checked once more, so that the evidence is of the files as they are.
        onError: { target: 'checking', actions: assign({ repairs: ({ context }) => context.maxRounds }) },
      },
    },
    askingForLesson: {
      invoke: {
        src: 'stage',
        input: ({ context: { dossier, evidence } }) =>
          reflectTask(dossier, `The checks still fail.\n\n${failuresIn(evidence.checks)}`),
        onDone: { target: 'failing', actions: assign({ dossier: ({ event }) => event.output.dossier }) },
        onError: 'failing',
      },
    },
    clear: { type: 'final', meta: { requires: [{ step: 'checking', since: 'repairing' }] } },
    failing: { type: 'final' },
  },
  output: ({ context: { dossier, evidence } }) => ({ dossier, evidence }),
});
