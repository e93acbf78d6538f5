import { effect } from 'stepchart';
import { assign, setup } from 'xstate';
import { checkNames } from '../evidence/Evidence.js';
import { runChecks } from '../evidence/runChecks.js';
import { recall } from '../stages/recall.js';
import type { Work } from './Work.js';

const listChecks = effect({
  run: (_: unknown, { settings }): Work['commands'] =>
    Object.fromEntries(
      checkNames.flatMap((name) => (settings.checks[name] ? [[name, lineOf(settings.checks[name])]] : [])),
    ),
  schema: { type: 'object', properties: Object.fromEntries(checkNames.map((name) => [name, { type: 'string' }])) },
});

/** As it would be typed into a shell. */
function lineOf(argv: readonly string[]): string {
  return argv.map((word) => (/^[\w./:=@+,-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`)).join(' ');
}

/** What comes before the agent's first stage: the lessons, and the checks and the files as they are. */
export const prepare = setup({
  types: { input: {} as Work, context: {} as Work, output: {} as Work },
  actors: { recall, listChecks, runChecks },
}).createMachine({
  id: 'prepare',
  context: ({ input }) => input,
  initial: 'recalling',
  states: {
    recalling: {
      invoke: {
        src: 'recall',
        input: ({ context }) => context.dossier.goal,
        onDone: {
          target: 'listingChecks',
          actions: assign({ dossier: ({ context, event }) => ({ ...context.dossier, recalled: event.output }) }),
        },
        onError: 'listingChecks',
      },
    },
    listingChecks: {
      invoke: {
        src: 'listChecks',
        onDone: { target: 'checking', actions: assign({ commands: ({ event }) => event.output }) },
      },
    },
    checking: {
      invoke: {
        src: 'runChecks',
        input: ({ context }) => context.evidence,
        onDone: {
          target: 'ready',
          actions: assign(({ event: { output } }) => ({ ...output, baseline: output.evidence.checks })),
        },
      },
    },
    ready: { type: 'final' },
  },
  output: ({ context }) => context,
});
