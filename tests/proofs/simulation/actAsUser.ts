import assert from 'node:assert/strict';
import { decide, reply, send } from '../../../src/runs/answer.js';
import { touch } from '../../../src/runs/update.js';
import { viewOf } from '../../../src/runs/view/view.js';

const EXPECTED = [undefined, 'OutOfSync', 'TerminalError', 'StorageError', 'Disconnected'];
/** Enough for a snapshot to be written. */
const PADDING = 'x'.repeat(33_000);

/** One of several who answer whatever is open, as agent and as person, without regard for the others. */
export async function actAsUser(world, name) {
  const { random, scheduler, witness, storm, count } = world;
  const caller = { channel: 'mcp', client: name };
  const sent = [];

  async function submit(message) {
    const answer = await world.tokens.follow(message.token, world.anyServer().move(message.action));
    scheduler.note(name, 'sent', message.token, 'to', witness.nameOf(message.run), 'and hears', answer.error ?? 'ok');
    assert(EXPECTED.includes(answer.error), `${name} was told: ${answer.message}`);
    if (answer.error) count(`told ${answer.error}`);
  }

  for (;;) {
    const open = witness.ids.filter((id) => !witness.latest(id).state.outcome);
    const view = open.length > 0 ? await look(world, random.pick(open)) : {};
    const asked = askedIn(view);
    await scheduler.sleep(asked.length > 0 ? random.pick([0, 10, 40, 200, 900]) : random.between(200, 1200));
    if (asked.length > 0) {
      sent.push(messageFor(world, view.instance_id, random.pick(asked), caller));
      const copies = random.chance(0.1) ? 2 : 1;
      if (copies > 1) count('sent twice at once');
      // An event has no step number, so one that is sent twice has happened twice.
      await Promise.all(Array.from({ length: sent.at(-1).step ? copies : 1 }, () => submit(sent.at(-1))));
    }
    const old = random.pick(sent);
    if (old?.step && !storm.isOver && random.chance(0.1)) {
      count('sent again later');
      await submit(old);
    }
  }
}

/** After the storm, looking moves nothing: timers and lapsed effects are then left to the servers' own watch. */
function look({ anyServer, random, storm, witness }, id) {
  const server = anyServer();
  if (!storm.isOver && random.chance(0.3)) return server.move((service) => touch(service, id));
  return server.call(async (service) => {
    const run = await service.ledger.load(id);
    witness.sawCached(server.name, run);
    return viewOf(service, run);
  });
}

function askedIn({ last_yield, also_pending = [], waiting_for = [] }) {
  return [
    ...[last_yield, ...also_pending].filter((item) => item?.kind === 'instruction'),
    ...waiting_for.filter(({ type }) => type === 'approval' || type === 'event'),
  ];
}

function messageFor({ random, tokens }, run, { type, event, step_no: step }, caller) {
  const token = tokens.issue({ run, step });
  const message = (action) => ({ run, step, token, action });
  if (type === 'event') return message((service) => send(service, run, event, token, caller));
  if (type === 'approval') {
    const decision = { approved: random.chance(0.7), by: caller.client, note: token };
    return message((service) => decide(service, run, step, decision, caller));
  }
  const valid = { result: { token, padding: random.chance(0.03) ? PADDING : '' } };
  const given = random.chance(0.7) ? valid : random.pick([{ result: { wrong: token } }, { error: token }]);
  return message((service) => reply(service, run, step, given, caller));
}
