import { approval, describeError, instruction, program, stepError } from 'stepchart';
import { assign, setup } from 'xstate';
import {
  type Context,
  initialContext,
  isForAgentToMend,
  needsFilling,
  paramsOf,
  programOf,
  summaryOf,
  wantedIn,
} from './route/choosing/context.js';
import { type Entry, lookUp, rank, type ShortList } from './route/choosing/programs.js';
import { askPrompt, choosePrompt, fillPrompt } from './route/choosing/prompts.js';
import * as schemas from './route/choosing/schemas.js';
import { compose } from './route/composing/compose.js';
import { description } from './route/description.js';
import { perform } from './route/performing/perform.js';
import { recall } from './shared/stages/recall.js';

export default setup({
  types: { input: {} as schemas.Params, context: {} as Context },
  actors: {
    recall,
    rank,
    choose: instruction({ schema: schemas.choice, maxAttempts: 5 }),
    lookUp,
    ask: approval(),
    fill: instruction({ schema: schemas.filling, maxAttempts: 5 }),
    run: program(),
    compose,
    perform,
  },
  guards: {
    isNamed: ({ context }) => context.shortList.named !== undefined,
    hasChoice: (_, { program }: schemas.Choice) => program !== schemas.NONE_OF_THESE,
    maySearch: ({ context }, { search }: schemas.Choice) =>
      Boolean(search) && context.search === undefined && context.shortList.others.length > 0,
    isAmbiguous: ({ context }) => context.chosen.length > 1,
    wantsNone: (_, { choice }: { choice: string | null }) => choice === schemas.NONE_OF_THESE,
    needsFilling: ({ context }) => needsFilling(context),
    mayRefill: ({ context, event: { error } }) => isForAgentToMend(context, stepError(error)) && context.refusals < 2,
    didNotFail: ({ event: { error } }) => stepError(error).reason !== 'failed',
    isToBeRun: ({ context }) => context.composed?.run === true,
    isSaved: ({ context }) => context.composed?.saved !== undefined,
  },
  actions: {
    keepShortList: assign((_, shortList: ShortList) => ({ shortList })),
    takeNamed: assign(({ context: { shortList } }) => ({
      wanted: [shortList.named ?? ''],
      chosenBy: 'name' as const,
      reason: 'The goal names it.',
    })),
    keepSearch: assign((_, { search }: schemas.Choice) => ({ search })),
    keepChoice: assign(({ context }, choice: schemas.Choice) => ({
      wanted: wantedIn(context, choice),
      chosenBy: 'agent' as const,
      reason: choice.reason,
      hasSettings: choice.has_settings === true,
    })),
    keepChosen: assign((_, chosen: Entry[]) => ({ chosen })),
    keepPick: assign(({ context }, { choice }: { choice: string | null }) => ({
      chosen: context.chosen.filter(({ name }) => name === choice),
      chosenBy: 'user' as const,
    })),
    keepProblem: assign(({ context, event: { error } }) => ({
      problem: describeError(error),
      refusals: context.refusals + 1,
    })),
  },
}).createMachine({
  id: 'route',
  description,
  meta: { params: schemas.params },
  context: ({ input }) => initialContext(input),
  initial: 'recalling',
  on: {
    // If the chosen program fails, nothing handles that: the run fails too, and can be mended.
    'xstate.error.actor.*': { guard: 'didNotFail', target: '.stopped', actions: 'keepProblem' },
  },
  states: {
    recalling: {
      invoke: {
        src: 'recall',
        input: ({ context }) => context.goal,
        onDone: { target: 'ranking', actions: assign({ lessons: ({ event }) => event.output.text }) },
      },
    },
    ranking: {
      invoke: {
        src: 'rank',
        input: ({ context }) => ({ goal: context.goal, words: context.search }),
        onDone: { target: 'ranked', actions: { type: 'keepShortList', params: ({ event }) => event.output } },
      },
    },
    ranked: { always: [{ guard: 'isNamed', target: 'lookingUp', actions: 'takeNamed' }, { target: 'choosing' }] },
    choosing: {
      invoke: {
        src: 'choose',
        input: ({ context }) => choosePrompt(context),
        onDone: [
          {
            guard: { type: 'hasChoice', params: ({ event }) => event.output },
            target: 'lookingUp',
            actions: { type: 'keepChoice', params: ({ event }) => event.output },
          },
          {
            guard: { type: 'maySearch', params: ({ event }) => event.output },
            target: 'ranking',
            actions: { type: 'keepSearch', params: ({ event }) => event.output },
          },
          { target: 'composing', actions: { type: 'keepChoice', params: ({ event }) => event.output } },
        ],
      },
    },
    lookingUp: {
      invoke: {
        src: 'lookUp',
        input: ({ context }) => context.wanted,
        onDone: { target: 'found', actions: { type: 'keepChosen', params: ({ event }) => event.output } },
      },
    },
    found: {
      always: [
        { guard: 'isAmbiguous', target: 'asking' },
        { guard: 'needsFilling', target: 'filling' },
        { target: 'running' },
      ],
    },
    asking: {
      invoke: {
        src: 'ask',
        input: ({ context }) => askPrompt(context),
        onDone: [
          {
            guard: { type: 'wantsNone', params: ({ event }) => event.output },
            target: 'composing',
            actions: { type: 'keepPick', params: ({ event }) => event.output },
          },
          { target: 'found', actions: { type: 'keepPick', params: ({ event }) => event.output } },
        ],
      },
    },
    filling: {
      invoke: {
        src: 'fill',
        input: ({ context }) => fillPrompt(context),
        onDone: { target: 'running', actions: assign({ filled: ({ event }) => event.output.params }) },
      },
    },
    running: {
      invoke: {
        src: 'run',
        input: ({ context }) => ({ name: programOf(context).name, params: paramsOf(context) }),
        onDone: { target: 'finished', actions: assign({ result: ({ event }) => event.output }) },
        onError: { guard: 'mayRefill', target: 'filling', actions: 'keepProblem' },
      },
    },
    composing: {
      invoke: {
        src: 'compose',
        input: ({ context }) => ({ goal: context.goal, lessons: context.lessons }),
        onDone: {
          target: 'composed',
          actions: assign(({ event: { output } }) => ({ composed: output, problem: output.problem })),
        },
      },
    },
    composed: {
      always: [
        { guard: 'isToBeRun', target: 'performing' },
        { guard: 'isSaved', target: 'finished' },
        { target: 'stopped' },
      ],
    },
    performing: {
      invoke: {
        src: 'perform',
        input: ({ context }) => ({ goal: context.goal, steps: context.composed?.composition?.steps ?? [] }),
        onDone: { target: 'finished', actions: assign({ result: ({ event }) => event.output }) },
      },
    },
    finished: { type: 'final', output: ({ context }) => summaryOf(context) },
    stopped: { type: 'final', tags: 'abort', output: ({ context }) => ({ reason: context.problem }) },
  },
  output: ({ event }) => event.output,
});
