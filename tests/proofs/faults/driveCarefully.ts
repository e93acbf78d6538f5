import assert from 'node:assert/strict';
import { decide, reply, send } from '../../../src/runs/answer.js';
import { list } from '../../../src/runs/list.js';
import { start } from '../../../src/runs/start.js';
import { touch } from '../../../src/runs/update.js';

const caller = { channel: 'mcp', client: 'careful' };
const PAUSE_MS = 900;

/** An agent and a person who bring one run to its end, doing what each error tells them to. Gives the last view. */
export async function driveCarefully({ scheduler, server }, program, params) {
  async function repeating(call, errors = ['StorageError', 'Disconnected']) {
    let answer = await call();
    while (errors.includes(answer.error)) answer = await scheduler.sleep(PAUSE_MS).then(call);
    return answer;
  }
  const current = (id) => repeating(() => server().move((service) => touch(service, id)));

  async function begin() {
    const view = await server().move(async (service) =>
      start(service, await service.catalog.find(program), params, caller),
    );
    if (view.ok !== false) return view;
    assert(['StorageError', 'Disconnected'].includes(view.error), view.message);
    // Only a lost answer leaves it open whether there is a run.
    const { instances = [] } = view.error === 'Disconnected' ? await repeating(() => server().call(list)) : {};
    return instances.length > 0 ? current(instances[0].instance_id) : begin();
  }

  async function goOn({ instance_id: id, last_yield: asked, waiting_for = [] }) {
    const awaited = (type) => waiting_for.find((item) => item.type === type);
    const submit = (action, errors) => repeating(() => server().move(action), errors);
    if (asked.kind === 'instruction') {
      const result = asked.text === 'draft' && !asked.validation_error ? {} : { answer: asked.text };
      return submit((service) => reply(service, id, asked.step_no, { result }, caller));
    }
    if (awaited('approval')) {
      const decision = { approved: true, by: 'Ada', note: 'Ship it.' };
      return submit((service) => decide(service, id, awaited('approval').step_no, decision, caller));
    }
    if (awaited('event')) {
      // No step number guards an event, so after a lost answer the view must say whether it is still awaited.
      const answer = await submit((service) => send(service, id, 'published', 'news', caller), ['StorageError']);
      return answer.error === 'Disconnected' ? current(id) : answer;
    }
    await scheduler.sleep(PAUSE_MS);
    return current(id);
  }

  let view = await begin();
  while (['awaiting_result', 'running', 'waiting'].includes(view.state)) {
    const answer = await goOn(view);
    view = answer.current ?? answer;
  }
  return view;
}
