import { isWrite } from '../cluster/faultyStore.js';

/** The chance of each fault at a read. */
const RATES = { failure: 0.02, crash: 0.002, fullDisk: 0.001, jump: 0.003, stall: 0.0005 };
/** Writes are rare, and are where a fault does harm. */
const AT_A_WRITE = 10;

/** Decides what goes wrong, and when. Faults strike at store calls, which is where a server can be caught halfway. */
export class Storm {
  /** Whether anything has happened that may cut off an effect. */
  hasDisturbed = false;
  #world;
  #kinds;
  #endsAt;
  #diskFullUntil = 0;

  constructor(world) {
    const { random } = world;
    this.#world = world;
    // Each seed has only some kinds of fault, since with all at once the frequent would hide the subtle.
    const share = random.pick([0, 0.3, 0.5, 0.5, 0.7, 1]);
    this.#kinds = new Set([...Object.keys(RATES), 'restart', 'close', 'kill'].filter(() => random.chance(share)));
    this.#endsAt = random.between(3000, 15_000);
  }

  get isOver() {
    return this.#world.scheduler.elapsed >= this.#endsAt;
  }

  strikes(kind, probability) {
    const strikes = !this.isOver && this.#kinds.has(kind) && this.#world.random.chance(probability);
    this.hasDisturbed ||= strikes;
    return strikes;
  }

  planFor = (method, args) => {
    const { random, scheduler, count } = this.#world;
    const writes = isWrite(method, args);
    const strikes = (kind) => this.strikes(kind, RATES[kind] * (writes ? AT_A_WRITE : 1));
    const plan = { wait: this.#delay(writes), lag: this.#delay(writes) };

    if (strikes('jump')) this.#jump();
    if (strikes('fullDisk')) this.#diskFullUntil = scheduler.elapsed + random.pick([200, 1500, 4000, 12_000]);
    if (strikes('stall')) {
      count('stall past a lease');
      plan[random.pick(['wait', 'lag'])] = 11_000;
    }
    if (writes && scheduler.elapsed < this.#diskFullUntil) {
      count('write to a full disk');
      return { ...plan, fault: 'failure', when: 'before' };
    }
    const fault = ['crash', 'failure'].find(strikes);
    if (!fault) return plan;
    const when = random.pick(['before', 'after']);
    count(`${fault} ${when} a ${method === 'commit' ? 'commit' : writes ? 'lease write' : 'read'}`);
    return { ...plan, fault, when };
  };

  /** Enough to let the calls of several servers overtake each other. */
  #delay(writes) {
    const { random } = this.#world;
    return random.chance(writes ? 0.8 : 0.2) ? random.between(1, random.pick([3, 10, 80])) : 0;
  }

  #jump() {
    const { random, scheduler, witness, count } = this.#world;
    const ms = random.pick([-15_000, -2000, -300, 300, 15_000, 3_600_000]);
    witness.noteDueTimers();
    scheduler.jump(ms);
    scheduler.note('the clock jumps by', ms);
    count(ms < 0 ? 'clock jumps back' : 'clock jumps forward');
  }
}
