import { approval, command, effect, fanOut, instruction, program } from 'stepchart';
import { and, assign, createMachine, fromPromise, not, setup } from 'xstate';

const proofread = setup({ actors: { read: instruction() } }).createMachine({
  id: 'proofread',
  initial: 'reading',
  states: { reading: { invoke: { src: 'read', onDone: 'read' } }, read: { type: 'final' } },
});

const announce = createMachine({
  id: 'announce',
  initial: 'posting',
  states: { posting: { invoke: { src: fromPromise(async () => 1), onDone: 'posted' } }, posted: { type: 'final' } },
});

/** Has one of everything that an export can show. */
export default setup({
  actors: {
    write: instruction(),
    run: command(),
    signOff: approval(),
    upload: effect({ run: () => null }),
    proofreadAll: fanOut({ each: proofread }),
    review: program(),
    announce,
  },
  guards: { isUrgent: () => false, isFriday: () => false },
  actions: { count: assign({}) },
  delays: { patience: 5000 },
}).createMachine({
  id: 'release',
  description: 'Prepare, check and publish a release.',
  meta: { events: { pause: {}, resume: {}, cancel: {}, ping: {}, redo: {} } },
  context: { tries: 0 },
  initial: 'working',
  on: { cancel: '.cancelled' },
  states: {
    working: {
      description: 'All that can be paused.',
      initial: 'writing',
      on: { pause: 'paused', redo: '.writing' },
      onDone: 'approving',
      states: {
        writing: {
          tags: ['agent'],
          entry: ['count', () => {}],
          invoke: { src: 'write', onDone: 'checking', onError: { target: 'writing', reenter: true } },
        },
        checking: {
          type: 'parallel',
          onDone: 'checked',
          states: {
            code: {
              initial: 'testing',
              states: {
                testing: {
                  invoke: {
                    src: 'run',
                    input: { check: 'test' },
                    onDone: 'reviewing',
                    onError: '#release.working.writing',
                  },
                },
                reviewing: { invoke: { src: 'review', input: { name: 'review-rounds' }, onDone: 'passed' } },
                passed: { type: 'final' },
              },
            },
            docs: {
              initial: 'proofreading',
              states: { proofreading: { invoke: { src: 'proofreadAll', onDone: 'clean' } }, clean: { type: 'final' } },
            },
          },
        },
        checked: { type: 'final' },
        where: { type: 'history', history: 'deep', target: 'writing' },
      },
    },
    paused: { on: { resume: 'working.where', ping: { actions: 'count' } }, after: { patience: 'cancelled' } },
    approving: {
      invoke: { src: 'signOff', onDone: 'deciding', onError: 'cancelled' },
      after: { 86400000: 'cancelled' },
    },
    deciding: {
      always: [
        { guard: and(['isFriday', not('isUrgent')]), target: 'paused' },
        { guard: ({ context }) => context.tries > 3, target: 'cancelled', description: 'Too many tries.' },
        { target: 'uploading' },
      ],
    },
    uploading: {
      meta: { requires: [{ step: 'testing', since: 'writing' }, 'approving'] },
      invoke: { src: 'upload', onDone: 'announcing' },
    },
    announcing: { invoke: { src: 'announce', onDone: 'released' } },
    released: { type: 'final' },
    cancelled: { type: 'final', tags: 'abort' },
  },
});
