// Compiled against the package's own declarations. Each @ts-expect-error is a mistake that must not compile.
import { approval, command, effect, fanOut, instruction, type ParamsType, program, stepError } from 'stepchart';
import { assign, setup } from 'xstate';

const params = {
  type: 'object',
  properties: { limit: { type: 'integer', default: 3 }, tag: { type: 'string' } },
} as const;

const review = instruction({
  schema: {
    type: 'object',
    properties: {
      verdict: { enum: ['pass', 'fail'] },
      score: { type: 'number', default: 0 },
      findings: {
        type: 'array',
        items: { type: 'object', properties: { line: { type: 'integer' } }, required: ['line'] },
      },
      byFile: { type: 'object', additionalProperties: { type: 'number' } },
    },
    required: ['verdict', 'findings'],
  },
});

function is<Expected>(_value: Expected): boolean {
  return true;
}

export default setup({
  types: { input: {} as ParamsType<typeof params>, context: {} as { limit: number } },
  actors: {
    review,
    reviewAll: fanOut({ each: review }),
    tryAll: fanOut({ each: review, onItemError: 'collect' }),
    anything: instruction(),
    tests: command(),
    signOff: approval(),
    measure: effect({
      run: async (input: { path: string }, host) => ({ size: input.path.length + host.workspace.length }),
    }),
    inner: program<{ total: number }>(),
  },
}).createMachine({
  context: ({ input }) => ({ limit: input.limit }),
  invoke: [
    {
      src: 'review',
      input: { text: 'Review.' },
      onDone: [
        { guard: ({ event }) => is<'pass' | 'fail'>(event.output.verdict) },
        { guard: ({ event }) => is<number | undefined>(event.output.byFile?.['a.ts']) },
        { actions: assign({ limit: ({ event }) => event.output.findings[0]?.line ?? 0 }) },
        // @ts-expect-error The schema has no such field.
        { guard: ({ event }) => is<unknown>(event.output.verdikt) },
        // @ts-expect-error Nor has a nested one.
        { guard: ({ event }) => is<unknown>(event.output.findings[0]?.column) },
        // @ts-expect-error A result's defaults are not filled in.
        { guard: ({ event }) => is<number>(event.output.score) },
      ],
      onError: { guard: ({ event }) => is<string>(stepError(event.error).message) },
    },
    // @ts-expect-error An instruction needs its text.
    { src: 'review', input: {} },
    // @ts-expect-error A result without a schema is unknown.
    { src: 'anything', input: { text: 'Go.' }, onDone: { guard: ({ event }) => event.output.ok } },
    {
      src: 'reviewAll',
      input: { items: [{ text: 'One.' }] },
      onDone: { guard: ({ event }) => is<{ verdict: string }[]>(event.output) },
    },
    {
      src: 'tryAll',
      input: { items: [] },
      onDone: {
        guard: ({ event }) =>
          event.output.some((item) => ('failed' in item ? is<string>(item.error.message) : is<string>(item.verdict))),
      },
    },
    { src: 'tests', input: { check: 'test' }, onDone: { guard: ({ event }) => is<string>(event.output.stdout) } },
    { src: 'signOff', input: { text: 'Ship?' }, onDone: { guard: ({ event }) => is<string>(event.output.by) } },
    { src: 'measure', input: { path: 'a' }, onDone: { guard: ({ event }) => is<number>(event.output.size) } },
    { src: 'inner', input: { name: 'sum' }, onDone: { guard: ({ event }) => is<number>(event.output.total) } },
  ],
});
