// What the scripted agent can do. Each move prints the call and the server's reply.
import type { RunList } from '../../src/runs/list.js';
import type { View } from '../../src/runs/view/view.js';
import type { Connection } from './Connection.js';
import { confirm, speak } from './narrate.js';
import { showView } from './showView.js';

export function start(server: Connection, program: string, params: object): Promise<View> {
  speak('agent', `sequencer_start ${program} ${JSON.stringify(params)}`);
  return move(server, 'sequencer_start', { program, params });
}

export function answer(server: Connection, { instance_id, step_no }: View, result: object): Promise<View> {
  speak('agent', `sequencer_next ${JSON.stringify(result)}`);
  return move(server, 'sequencer_next', { instance_id, for_step_no: step_no, result });
}

/** Finds the one unfinished run, as an agent must that remembers nothing. */
export async function pickUp(server: Connection): Promise<View> {
  speak('agent', 'sequencer_list');
  const { instances } = await server.call<RunList>('sequencer_list', { filter: 'active' });
  const [run] = instances;
  confirm(run && instances.length === 1, 'one run is unfinished', instances);
  speak('server', `${run.program} ${run.instance_id.slice(0, 8)}: ${run.state} at step ${run.step_no}`);
  speak('agent', 'sequencer_current');
  return move(server, 'sequencer_current', { instance_id: run.instance_id });
}

async function move(server: Connection, tool: string, args: Record<string, unknown>): Promise<View> {
  let view = await server.call<View>(tool, args);
  // On a slow machine, the tests may outlast one call.
  if (view.state === 'running') {
    view = await server.call<View>('sequencer_current', { instance_id: view.instance_id, wait_seconds: 45 });
  }
  showView(view);
  return view;
}
