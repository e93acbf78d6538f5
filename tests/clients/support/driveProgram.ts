const earlyStop = 'That is enough for now.';

/**
 * A script that starts a program over MCP and reports a greeting for each step, until the run no longer
 * awaits a result. Its last words are "The run is STATE."
 *
 * With `stopAfter`, it ends its turn once it has sent that many results, and goes on only when it has been prompted
 * again `stops` times.
 */
export function driveProgram(program, { params = {}, stopAfter = Infinity, stops = 1 } = {}) {
  return ({ messages }) => {
    const reply = messages.findLast(({ role }) => role === 'tool');
    if (!reply) return { call: 'sequencer_start', args: { program, params } };

    const { instance_id, state, last_yield } = viewIn(reply.text);
    if (state === 'running') return { call: 'sequencer_current', args: { instance_id } };
    if (state !== 'awaiting_result') return { text: `The run is ${state}.` };

    const sent = messages.filter(({ call }) => call?.endsWith('sequencer_next')).length;
    const stopped = messages.filter(({ role, text }) => role === 'assistant' && text === earlyStop).length;
    if (sent >= stopAfter && stopped < stops) return { text: earlyStop };
    return {
      call: 'sequencer_next',
      args: { instance_id, for_step_no: last_yield.step_no, result: { message: 'Hello!' } },
    };
  };
}

/** Clients put words of their own around a tool's reply, which is one line of JSON. */
function viewIn(text) {
  const view = JSON.parse(text.match(/\{".*\}/)?.[0] ?? '{}');
  if (!view.last_yield) throw new Error(`The tool's reply is not a run's view: ${text}`);
  return view;
}
