import assert from 'node:assert/strict';

const tokensIn = (value) => JSON.stringify(value).match(/token-\d+/g) ?? [];

/** Every result, decision, event and outcome carries a token of its own, by which it is found in journal and summary. */
export class Tokens {
  #issued = new Map();

  /** `run` and `step` say where the token is meant to arrive, if its sender knows. */
  issue({ run, step } = {}) {
    const token = `token-${this.#issued.size + 1}`;
    this.#issued.set(token, { run, step, sent: 0, refused: 0, wasAcknowledged: false });
    return token;
  }

  /** Notes what the sender of a token is told. */
  async follow(token, call) {
    const record = this.#issued.get(token);
    record.sent++;
    const answer = await call;
    if (answer.ok !== false) record.wasAcknowledged = true;
    if (answer.error === 'OutOfSync' || answer.error === 'TerminalError') record.refused++;
    return answer;
  }

  check(stored) {
    const arrived = new Set();
    for (const { run, entries } of stored) {
      for (const entry of entries) {
        for (const token of tokensIn(entry.event)) {
          const { run: id = run.id, step = null, sent, refused } = this.#issued.get(token);
          assert(!arrived.has(token), `${token} was applied twice.`);
          assert(
            refused === 0 || refused < sent,
            `${token} was applied although its sender was told that nothing had changed.`,
          );
          assert(id === run.id && step === entry.step_no, `${token} reached another step than its own.`);
          arrived.add(token);
        }
      }
      checkSummary(run.snapshot.state.outcome, entries);
    }
    for (const [token, { wasAcknowledged }] of this.#issued) {
      assert(arrived.has(token) || !wasAcknowledged, `${token} was acknowledged, and is lost.`);
    }
  }
}

/** The programs note all that reaches them, so this shows that the machine took what the journal says, and once. */
function checkSummary(outcome, entries) {
  assert(outcome.status === 'completed', `A run ended as ${JSON.stringify(outcome)}.`);
  const steps = entries.flatMap(({ step_no }) => step_no ?? []);
  assert(new Set(steps).size === steps.length, `A step was answered twice: ${steps}.`);

  const taken = entries.filter(({ type, transitions }) => type !== 'refusal' && (type !== 'event' || transitions));
  assert.deepEqual(tokensIn(outcome.summary).sort(), tokensIn(taken.map(({ event }) => event)).sort());
  const noted = JSON.stringify(outcome.summary).match(/"timer"/g)?.length ?? 0;
  const fired = entries.filter(({ type }) => type === 'timer').length;
  assert(noted === fired, `${fired} timers fired, and the program saw ${noted}.`);
}
