import { type ApprovalInput, approval, command, fanOut } from 'stepchart';
import { assign, setup } from 'xstate';
import { bullets, paragraphs } from '../../shared/text.js';
import type { Files } from '../components/Component.js';
import { collect, type Draft, noDraft, type Submission } from './collect.js';
import { type Examination, examineCode, examineData, noExamination } from './examine.js';
import { errorsIn, type Finding } from './Finding.js';
import type { Subject } from './seal.js';
import { commandsOf, findingsOfTests, testsIn } from './skillTests.js';

type Context = Submission & { draft: Draft; examination: Examination; tested: Finding[] };

export type Judgement = Omit<Examination, 'sealed'> & { readonly files: Files };

export const noJudgement: Judgement = { files: {}, findings: [], guides: {}, commands: [] };

/** Judges one draft. A person's rejection of its code goes to the parent. */
export const judge = setup({
  types: { input: {} as Submission, context: {} as Context, output: {} as Judgement },
  actors: {
    collect,
    show: approval(),
    examineCode,
    examineData,
    runTests: fanOut({ each: command({ timeoutSeconds: 300, rerun: true }), concurrency: 1, onItemError: 'collect' }),
  },
  guards: {
    hasErrors: ({ context }) => errorsIn(context.draft.findings).length > 0,
    hasCode: ({ context }) => context.draft.hasCode,
  },
  actions: { keepExamination: assign((_, examination: Examination) => ({ examination })) },
}).createMachine({
  id: 'judge',
  context: ({ input }) => ({ ...input, draft: noDraft, examination: noExamination, tested: [] }),
  initial: 'collecting',
  states: {
    collecting: {
      invoke: {
        src: 'collect',
        input: ({ context: { scope, components, candidate, sent } }) => ({ scope, components, candidate, sent }),
        onDone: { target: 'collected', actions: assign({ draft: ({ event }) => event.output }) },
      },
    },
    collected: {
      always: [
        { guard: 'hasErrors', target: 'judged' },
        { guard: 'hasCode', target: 'showingCode' },
        { target: 'examiningData' },
      ],
    },
    examiningData: {
      invoke: {
        src: 'examineData',
        input: ({ context }) => subjectOf(context),
        onDone: { target: 'judged', actions: { type: 'keepExamination', params: ({ event }) => event.output } },
      },
    },
    showingCode: {
      invoke: { src: 'show', input: ({ context }) => showPrompt(context.draft), onDone: 'examiningCode' },
    },
    examiningCode: {
      meta: { requires: [{ step: 'showingCode', since: 'collecting' }] },
      invoke: {
        src: 'examineCode',
        input: ({ context }) => subjectOf(context),
        onDone: { target: 'testing', actions: { type: 'keepExamination', params: ({ event }) => event.output } },
      },
    },
    testing: {
      meta: { requires: [{ step: 'showingCode', since: 'collecting' }] },
      invoke: {
        src: 'runTests',
        input: ({ context }) => ({ items: commandsOf(context.draft.files, context.examination.sealed) }),
        onDone: {
          target: 'judged',
          actions: assign({ tested: ({ context, event }) => findingsOfTests(context.draft.files, event.output) }),
        },
      },
    },
    judged: { type: 'final' },
  },
  output: ({ context: { draft, examination, tested } }) => ({
    files: draft.files,
    findings: [...draft.findings, ...examination.findings, ...tested],
    guides: examination.guides,
    commands: examination.commands,
  }),
});

function subjectOf({ scope, components, draft }: Context): Subject {
  return { scope, components, files: draft.files };
}

function showPrompt({ files, preview }: Draft): ApprovalInput {
  const text = paragraphs(
    'May Stepchart run this code, which the agent wrote? Checking a program loads it, and tests are run, with your rights. Nothing is installed yet.',
    bullets(
      'The tests:',
      testsIn(files).map(({ folder, argv }) => `${argv.join(' ')} (in a copy of ${folder})`),
    ),
    'Reject with a note to have it changed, or without one to stop. This is what it would change:',
    preview,
  );
  return { text };
}
