import assert from 'node:assert/strict';
import { deepFreeze } from '../../../src/values/json.js';
import { applyPatch } from '../../../src/values/patch.js';

/** Follows every write as it takes effect, and checks what must hold at each moment. */
export class Witness {
  /** Of the runs, in the order of starting. */
  ids = [];
  #scheduler;
  #count;
  /** For each run, its snapshot after each entry, and the timers that it has set. */
  #runs = new Map();
  #checked = new WeakSet();

  constructor(scheduler, count = () => {}) {
    this.#scheduler = scheduler;
    this.#count = count;
  }

  nameOf(id) {
    return `run ${this.ids.indexOf(id) + 1}`;
  }

  latest(id) {
    return this.#runs.get(id).snapshots.at(-1);
  }

  sawCommit(server, { entry, snapshot }, wasTaken) {
    if (!wasTaken) return this.#count('commit lost a race');
    if (!this.#runs.has(entry.runId)) {
      this.ids.push(entry.runId);
      this.#runs.set(entry.runId, { snapshots: [], timers: new Map() });
    }
    this.#scheduler.note(server, 'commits', this.nameOf(entry.runId), entry.seq, entry.type, entry.stateAfter);
    this.#count(`entry: ${entry.type}`);
    if (snapshot) this.#count('snapshot written');
    this.#checking(() => this.#follow(entry));
  }

  sawClaim(server, { runId, effectId }, attempt) {
    this.#scheduler.note(server, 'claims', this.nameOf(runId), 'effect', effectId, 'attempt', attempt);
    if (attempt > 1) this.#count('effect taken over');
  }

  /** Compares text, since the order of keys decides the order in which actors are restored. */
  sawCached(server, run) {
    if (this.#checked.has(run)) return;
    this.#checked.add(run);
    const stored = this.#runs.get(run.id)?.snapshots[run.row.seq - 1];
    const message = `${server} holds ${this.nameOf(run.id)} at entry ${run.row.seq} unlike its journal.`;
    this.#checking(() => assert(JSON.stringify(run.snapshot) === JSON.stringify(stored), message));
  }

  /** To be called before the clock goes back: a timer that was due once may fire whatever the clock says later. */
  noteDueTimers() {
    for (const { timers } of this.#runs.values()) {
      for (const timer of timers.values()) timer.wasDue ||= timer.due <= this.#scheduler.now();
    }
  }

  #follow({ runId, seq, type, event, patch }) {
    const { snapshots, timers } = this.#runs.get(runId);
    const [name, before] = [this.nameOf(runId), snapshots.at(-1)];
    assert(seq === snapshots.length + 1, `Entry ${seq} of ${name} was written after entry ${snapshots.length}.`);
    if (type !== 'close' && type !== 'resume') {
      assert(!before?.closed && !before?.state.outcome, `A ${type} moved ${name}, which was closed or had ended.`);
    }
    if (type === 'timer') this.#fire(name, timers.get(JSON.parse(event).id));
    const after = deepFreeze(applyPatch(before, JSON.parse(patch)));
    snapshots.push(after);
    for (const { id, due } of after.state.timers) if (!timers.has(id)) timers.set(id, { id, due });
  }

  #fire(name, timer) {
    const early = timer.due - this.#scheduler.now();
    assert(!timer.hasFired, `Timer ${timer.id} of ${name} fired twice.`);
    assert(timer.wasDue || early <= 0, `Timer ${timer.id} of ${name} fired ${early} ms early.`);
    timer.hasFired = true;
  }

  #checking(check) {
    try {
      check();
    } catch (error) {
      this.#scheduler.fail(error);
    }
  }
}
