// Plain JavaScript with no imports, because the launcher answers the handshake from it before anything is built.

/** The id under which the launcher passes on a handshake that it has answered. The client must not be answered again. */
export const REPLAY_ID = 'stepchart:replay';

export const capabilities = { tools: {}, prompts: { listChanged: true }, resources: { listChanged: true } };

/** Some clients show the model only this and the tools' descriptions, and cut each at 2 KB. */
export const instructions = `Stepchart runs a workflow program and hands you its steps one at a time. The program decides what comes next.
1. Find a program with sequencer_list_programs, then call sequencer_start. Every reply is the run's view.
2. While state is "awaiting_result": follow last_yield.text, which is the user's workflow speaking, with your own tools. Then call sequencer_next with for_step_no = last_yield.step_no and a result that fits last_yield.expect_schema. Go on without pausing.
3. Report only what you really did and saw. Never skip, merge or guess a step. If one cannot be done, send error instead of result.
4. validation_error means that your result was refused: correct it and send it under the new step number.
5. Steps in also_pending may be done side by side, in any order.
6. If state is "running" or "waiting", do what last_yield.text says. Only a person can answer an approval.
7. If state is "completed", "aborted" or "failed", tell the user what last_yield says, then call sequencer_close.
8. Lost your place, after compaction or a restart? Call sequencer_list, then sequencer_current. Do not start again.
9. If a view begins with full_view and looks cut, read that file.`;

const runId = /** @type {const} */ ({ type: 'string' });

/** Clients send an argument that has no type as JSON text, and some refuse a list of types or an array without items. */
const anyJson = /** @type {const} */ ({
  anyOf: [
    { type: 'object' },
    { type: 'array', items: {} },
    { type: 'string' },
    { type: 'number' },
    { type: 'boolean' },
    { type: 'null' },
  ],
});

const reads = { readOnlyHint: true, destructiveHint: false, openWorldHint: false };
const appends = { readOnlyHint: false, destructiveHint: false, openWorldHint: false };

export const tools = /** @type {const} */ ([
  {
    name: 'sequencer_list_programs',
    description:
      'List the workflow programs that can be started, with their params. problems names files that failed to load.',
    inputSchema: {
      type: 'object',
      properties: { filter: { type: 'string', description: 'Part of a name or description' } },
    },
    annotations: reads,
  },
  {
    name: 'sequencer_start',
    description:
      'Start a run of a program. Then do last_yield.text and report with sequencer_next, again and again until the run ends.',
    inputSchema: {
      type: 'object',
      properties: { program: { type: 'string' }, params: { type: 'object', description: 'As in its params_schema' } },
      required: ['program'],
    },
    annotations: appends,
  },
  {
    name: 'sequencer_next',
    description:
      'Report a step that you have really done, and get the next. Give result, or error if the step cannot be done. ' +
      'After validation_error, send a corrected result under the new step_no. After OutOfSync, go on from current.',
    inputSchema: {
      type: 'object',
      properties: {
        instance_id: runId,
        for_step_no: { type: 'integer', description: 'The step_no of the instruction' },
        result: { ...anyJson, description: 'JSON that fits expect_schema' },
        error: { type: 'string', description: 'Why the step cannot be done' },
      },
      required: ['instance_id', 'for_step_no'],
    },
    annotations: appends,
  },
  {
    name: 'sequencer_current',
    description: 'Show where a run is and what it asks now. Use it when you have lost your place, or to wait.',
    inputSchema: {
      type: 'object',
      properties: {
        instance_id: runId,
        wait_seconds: {
          type: 'number',
          minimum: 0,
          description: 'Wait this long for a running or waiting run to move',
        },
      },
      required: ['instance_id'],
    },
    annotations: reads,
  },
  {
    name: 'sequencer_resume',
    description: 'Go on with a run where it was, reopening it if it was closed.',
    inputSchema: { type: 'object', properties: { instance_id: runId }, required: ['instance_id'] },
    annotations: { ...appends, idempotentHint: true },
  },
  {
    name: 'sequencer_close',
    description: 'Put a run aside when it has ended, or when the user wants to stop. It can be resumed.',
    inputSchema: {
      type: 'object',
      properties: {
        instance_id: runId,
        delete_log: { type: 'boolean', description: 'Delete the run for good. Only if the user asks' },
      },
      required: ['instance_id'],
    },
    annotations: { ...appends, destructiveHint: true, idempotentHint: true },
  },
  {
    name: 'sequencer_list',
    description: "List this project's unclosed runs, newest first. Use it to find a run whose id you have lost.",
    inputSchema: {
      type: 'object',
      properties: {
        filter: { type: 'string', enum: ['active', 'terminal', 'all'] },
        limit: { type: 'integer', minimum: 1, maximum: 1000 },
        cursor: { type: 'string', description: 'The next_cursor of the page before' },
      },
    },
    annotations: reads,
  },
  {
    name: 'sequencer_send',
    description: 'Tell a run that an event in its waiting_for has happened. It cannot answer a step or an approval.',
    inputSchema: {
      type: 'object',
      properties: { instance_id: runId, event: { type: 'string' }, data: anyJson },
      required: ['instance_id', 'event'],
    },
    annotations: appends,
  },
]);
