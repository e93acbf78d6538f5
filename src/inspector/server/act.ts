import { decide, send } from '../../runs/answer.js';
import { cancel, cancelledBy } from '../../runs/lifecycle.js';
import type { Run } from '../../runs/Run.js';
import { fork } from '../../runs/repair/fork.js';
import { settle } from '../../runs/waiting/settle.js';
import type { Json } from '../../values/json.js';
import { StepchartError } from '../../values/StepchartError.js';
import { validatorFor } from '../../values/schema.js';
import { messageOf, quote } from '../../values/text.js';
import type { Acted, Action } from '../api.js';
import type { Inspector, Person } from '../Inspector.js';

const text = { type: 'string' };
const step = { type: 'integer' };
const needs = (type: string, ...required: string[]): Json => ({
  if: { properties: { type: { const: type } } },
  // biome-ignore lint/suspicious/noThenProperty: it is JSON Schema's keyword
  then: { required },
});
const ACTION: Json = {
  type: 'object',
  required: ['type'],
  properties: {
    type: { enum: ['approve', 'reject', 'send', 'cancel', 'fork'] },
    step,
    choice: text,
    note: text,
    event: text,
  },
  allOf: [needs('approve', 'step'), needs('reject', 'step'), needs('fork', 'step'), needs('send', 'event')],
};

/** Does to a run what a person asked for on the page. */
export async function act(inspector: Inspector, id: string, body: unknown): Promise<Acted> {
  const { service, stop, remote } = inspector;
  const problem = validatorFor(ACTION)(body);
  if (problem) throw new StepchartError('InvalidArgument', `This is no action of the page: ${problem}`);
  const caller = inspector.personAt(await service.ledger.load(id));
  const action = body as Action;
  const isDecision = action.type === 'approve' || action.type === 'reject';
  if (remote && !(caller && isDecision)) {
    const allowed = caller ? 'approve and reject' : 'read';
    throw new StepchartError('Forbidden', `The token ${quote(remote.name)} may only ${allowed}. Nothing has changed.`);
  }
  if (!caller) {
    throw new StepchartError(
      'InvalidArgument',
      'This inspector only reads, because it was started without a terminal. To act, run in a terminal: stepchart inspect',
    );
  }
  const run = await perform(inspector, id, action, caller);
  // The effects that follow start here, since no other process may be there to take them.
  settle(service, run, { isBusy: () => !stop.aborted && service.effects.isAttending(run.id) }).catch((error) =>
    service.log(`Run ${run.id}: ${messageOf(error)}`),
  );
  return { id: run.id, notice: run.notice };
}

function perform({ service }: Inspector, id: string, action: Action, caller: Person): Promise<Run> {
  switch (action.type) {
    case 'approve':
    case 'reject': {
      const { step, choice, note } = action;
      return decide(service, id, step, { approved: action.type === 'approve', by: caller.user, choice, note }, caller);
    }
    case 'send':
      return send(service, id, action.event, action.data, caller);
    case 'cancel':
      return cancel(service, id, cancelledBy(caller, action.note), caller);
    case 'fork':
      return fork(service, id, action.step, caller);
  }
}
