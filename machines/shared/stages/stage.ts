import { describeError, type InstructionInput, type Step } from 'stepchart';
import type { LessonProposal } from 'stepchart/kit';
import { assign, setup } from 'xstate';
import { clip } from '../text.js';
import type { Dossier } from './Dossier.js';
import { BUDGET } from './earlierStages.js';
import { propose } from './propose.js';
import { promptOf, type Task } from './Task.js';

const ATTEMPTS = 3;

interface Report {
  readonly summary: string;
  readonly lesson?: LessonProposal;
}

export interface StageOutcome<TResult> {
  readonly result?: TResult;
  /** The task's dossier, with this stage's note added. */
  readonly dossier: Dossier;
}

/**
 * A machine that has the agent do a Task through `ask`, and stages the lesson that its result may hold.
 * When the agent has given up three times, its error goes to the parent.
 */
export function stage<TResult extends Report>(
  ask: Step<TResult, InstructionInput>,
  noteOf = (result: TResult): string => result.summary,
) {
  return setup({
    types: {
      input: {} as Task,
      context: {} as { task: Task; failures: string[]; result?: TResult; proposed: string[] },
      output: {} as StageOutcome<TResult>,
    },
    actors: { ask, propose },
    guards: { hasAttemptsLeft: ({ context }) => context.failures.length + 1 < ATTEMPTS },
  }).createMachine({
    id: 'stage',
    context: ({ input }) => ({ task: input, failures: [], proposed: [] }),
    initial: 'working',
    states: {
      working: {
        invoke: {
          src: 'ask',
          input: ({ context }) => ({ text: promptOf(context.task, context.failures.at(-1)) }),
          onDone: { target: 'answered', actions: assign({ result: ({ event }) => event.output }) },
          onError: {
            guard: 'hasAttemptsLeft',
            target: 'working',
            reenter: true,
            actions: assign({
              failures: ({ context, event }) => [...context.failures, clip(describeError(event.error), 600)],
            }),
          },
        },
      },
      answered: {
        always: [{ guard: ({ context }) => context.result?.lesson !== undefined, target: 'proposing' }, 'done'],
      },
      proposing: {
        invoke: {
          src: 'propose',
          input: ({ context }) => ({
            lessons: [context.result?.lesson ?? []].flat(),
            topic: context.task.dossier.goal,
          }),
          onDone: { target: 'done', actions: assign({ proposed: ({ event }) => event.output }) },
          // The lesson is still in the journal, and is not worth the stage's work.
          onError: 'done',
        },
      },
      done: { type: 'final' },
    },
    output: ({ context: { task, result, proposed } }) => {
      const { dossier, stage, isPinned } = task;
      const note = { stage, text: clip(result ? noteOf(result) : '', BUDGET), isPinned };
      return {
        result,
        dossier: {
          ...dossier,
          notes: [...dossier.notes, note],
          proposed: [...new Set([...dossier.proposed, ...proposed])],
        },
      };
    },
  });
}
