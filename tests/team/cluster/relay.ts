export const NAP_MS = 150;

/**
 * Two instructions, a timer with a command after it, and an effect, all side by side. Then an instruction, an effect,
 * a timer and an effect in a row: the first of these effects is mostly a server's to do, and the second a worker's.
 * Whatever is done leaves a line in the file `done`. An effect of the process named in `trap` stays until it is killed.
 */
export const relay = ({ setup, assign, instruction, effect, command, stepError, fs }) => {
  const keep = (key, read) => assign({ kept: ({ context, event }) => [...context.kept, [key, read(event)]] });
  const output = (event) => event.output;
  const ask = (key, target) => ({
    invoke: { src: 'ask', input: { text: key }, onDone: { target, actions: keep(key, output) } },
  });
  const nap = (key, target) => ({ after: { 150: { target, actions: keep(key, () => 'fired') } } });
  const work = (key, target) => ({
    invoke: {
      src: 'work',
      input: ({ context }) => `${context.name} ${key}`,
      onDone: { target, actions: keep(key, output) },
    },
  });
  const region = (states) => ({ initial: 'first', states: { ...states, over: { type: 'final' } } });

  return setup({
    actors: {
      ask: instruction(),
      ship: command(),
      work: effect({
        async run(what) {
          fs.appendFileSync('done', `${what} ${process.env.STEPCHART_HOST}\n`);
          if (fs.readFileSync('trap', 'utf8') === `${process.ppid}`) {
            fs.writeFileSync('caught', `${process.ppid}`);
            await new Promise((resolve) => setTimeout(resolve, 600_000));
          }
          return process.env.STEPCHART_HOST;
        },
      }),
    },
  }).createMachine({
    context: ({ input }) => ({ name: input.name, kept: [] }),
    initial: 'together',
    states: {
      together: {
        type: 'parallel',
        onDone: 'confirming',
        states: {
          left: region({ first: ask('left', 'over') }),
          right: region({ first: ask('right', 'over') }),
          building: region({ first: work('build', 'over') }),
          shipping: region({
            first: nap('delay', 'sending'),
            sending: {
              invoke: {
                src: 'ship',
                input: ({ context }) => ({
                  argv: ['sh', '-c', 'echo "$0 ship $STEPCHART_HOST" >> done', context.name],
                }),
                onDone: { target: 'over', actions: keep('ship', () => 'shipped') },
                onError: { target: 'over', actions: keep('ship', (event) => stepError(event.error).reason) },
              },
            },
          }),
        },
      },
      confirming: ask('confirm', 'filing'),
      filing: work('file', 'cooling'),
      cooling: nap('cool', 'sweeping'),
      sweeping: work('sweep', 'finished'),
      finished: { type: 'final' },
    },
    output: ({ context }) => context.kept,
  });
};
