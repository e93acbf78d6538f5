// Each is written to a file by `sourceOf`, so it may use only its argument.

/** Asks for a key, repeats it, and has a person sign off. */
export const release = ({ setup, assign, instruction, approval }) =>
  setup({
    actors: { ask: instruction({ schema: { type: 'object' }, maxAttempts: 3 }), signOff: approval() },
  }).createMachine({
    id: 'release',
    context: ({ input }) => ({ key: input.api_key ?? '' }),
    initial: 'building',
    states: {
      building: {
        invoke: {
          src: 'ask',
          input: ({ context }) => ({ text: `Build with ${context.key}` }),
          onDone: {
            target: 'approving',
            actions: assign({ key: ({ context, event }) => event.output.password ?? context.key }),
          },
          onError: { target: 'building', reenter: true },
        },
      },
      approving: {
        invoke: {
          src: 'signOff',
          input: ({ context }) => ({ text: `Ship with ${context.key}?` }),
          onDone: 'shipped',
          onError: 'declined',
        },
      },
      shipped: { type: 'final' },
      declined: { type: 'final', tags: 'abort' },
    },
  });

export const fanned = ({ setup, instruction, fanOut }) =>
  setup({
    actors: {
      all: fanOut({
        each: setup({ actors: { ask: instruction() } }).createMachine({
          initial: 'reading',
          states: {
            reading: { invoke: { src: 'ask', input: { text: 'Read.' }, onDone: 'read' } },
            read: { type: 'final' },
          },
        }),
      }),
    },
  }).createMachine({
    id: 'fanned',
    initial: 'reviewing',
    states: {
      reviewing: { invoke: { src: 'all', input: { items: [1, 2, 3] }, onDone: 'reviewed' } },
      reviewed: { type: 'final' },
    },
  });
