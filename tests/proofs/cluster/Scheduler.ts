import { inspect } from 'node:util';

const EPOCH = Date.parse('2030-01-01T00:00:00Z');
/** Far more than any scenario needs, so that a loop in which no time passes fails instead of hanging. */
const MOST_TURNS = 200_000;

/** Scripted time. It runs one callback at a time, so what happens next depends on nothing but the delays it is given. */
export class Scheduler {
  /** Never jumps, like the time that `setTimeout` goes by. */
  elapsed = 0;
  /** What happened, as [elapsed, ...words]. */
  trace = [];
  #offset = EPOCH;
  /** The next turn is the last. */
  #turns = [];
  #realWork = [];
  #end;

  now = () => this.#offset + this.elapsed;

  after = (ms, callback) => {
    const turn = { at: this.elapsed + ms, callback };
    this.#turns.splice(this.#turns.findLastIndex(({ at }) => at > turn.at) + 1, 0, turn);
    return () => {
      turn.callback = undefined;
    };
  };

  get isOver() {
    return this.#end !== undefined;
  }

  sleep(ms) {
    return new Promise((resolve) => this.after(ms, resolve));
  }

  jump(ms) {
    this.#offset += ms;
  }

  note(...words) {
    this.trace.push([this.elapsed, ...words]);
  }

  /** Holds time still until something real is done, however slow the machine is. */
  holdFor(promise) {
    this.#realWork.push(promise);
    return promise;
  }

  /** Ends the scenario from a place where the service would catch what is thrown. */
  fail = (error) => {
    this.#end ??= { error: error instanceof Error ? error : new Error(inspect(error)) };
  };

  /** Lets time pass until `scenario` is done. Whatever still waits then is never woken. */
  async run(scenario) {
    scenario().then((value) => {
      this.#end ??= { value };
    }, this.fail);
    for (let count = 0; count < MOST_TURNS; count++) {
      await promisesDone();
      if (this.#end?.error) throw this.#end.error;
      if (this.#end) return this.#end.value;
      if (this.#realWork.length > 0) await Promise.allSettled(this.#realWork.splice(0));
      else this.#takeTurn();
    }
    throw new Error(`The scenario is still busy after ${MOST_TURNS} turns.`);
  }

  #takeTurn() {
    const turn = this.#turns.pop();
    if (!turn) throw new Error('Deadlock: everything waits, and no timer is set.');
    this.elapsed = turn.at;
    turn.callback?.();
  }
}

/** A tick that is asked for within a promise's callback comes only when no such callback is left. */
function promisesDone() {
  return new Promise((resolve) => queueMicrotask(() => process.nextTick(resolve)));
}
