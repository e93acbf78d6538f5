import * as xstate from 'xstate';
import * as stepchart from '../../../src/index.js';
import { REJECT, RESOLVE, stepDefinitionOf } from '../../../src/steps/inertStep.js';
import { outsideEvents } from './arbitraries.js';
import { buildMachine } from './buildMachine.js';
import { addressesIn, pictureOfActor } from './pictureOfActor.js';
import { reasonToStop } from './reasonToStop.js';
import { ScriptedTime } from './ScriptedTime.js';

/** A chart as one XState actor that stays in memory, with none of the engine. It says what Stepchart must show. */
export class PlainRun {
  readonly time = new ScriptedTime();
  picture = { steps: [], timers: [] };
  /** Why the comparison must end here. */
  outOfScope;
  #root;
  #started = new Set();
  #steps = new Map();
  #lastStep = 0;

  constructor(chart) {
    const inspect = ({ type, actorRef, event }) => {
      if (type === '@xstate.event' && event.type === 'xstate.init') this.#started.add(actorRef);
    };
    const machine = buildMachine(chart, { ...xstate, ...stepchart }, outsideEvents);
    this.#root = xstate.createActor(machine, { id: 'root', input: {}, clock: this.time, inspect });
    this.#root.subscribe({ error() {} });
    this.time.watch(this.#root.system.scheduler);
    this.#root.start();
    this.#settle();
  }

  play({ type, event, data, step, given, ms }) {
    if (type === 'wait') this.time.now += ms;
    else if (type === 'event') this.#root.send({ type: event, data });
    else {
      const [actor] = [...this.#steps].find(([, number]) => number === step);
      const error = { message: given.error, reason: 'agent' };
      actor.send('result' in given ? { type: RESOLVE, data: given.result } : { type: REJECT, data: error });
    }
    this.#settle();
  }

  #settle() {
    for (;;) {
      this.#look();
      const timer = !this.picture.outcome && !this.outOfScope && this.time.takeOverdue();
      if (!timer) return;
      timer.fire();
    }
  }

  #look() {
    const { status, output } = this.#root.getSnapshot();
    if (status === 'error') return this.#fail(false);
    const tree = addressesIn(this.#root);
    this.outOfScope = reasonToStop(this.#root, tree, this.#started);
    this.#numberSteps([...tree.keys()]);
    const picture = pictureOfActor(this.#root, this.#steps, this.time.timers);
    if (status === 'done') picture.outcome = { status: 'completed', summary: output, isStall: false };
    else if (picture.steps.length + picture.timers.length === 0 && !this.#awaitsEvent()) return this.#fail(true);
    this.picture = picture;
  }

  /** A failed run keeps its last good state. */
  #fail(isStall) {
    this.picture = { ...this.picture, steps: [], outcome: { status: 'failed', isStall } };
  }

  #awaitsEvent() {
    return this.#root.getSnapshot()._nodes.some(({ transitions }) => outsideEvents.some((e) => transitions.has(e)));
  }

  #numberSteps(actors) {
    const open = actors.filter((actor) => stepDefinitionOf(actor.logic) && actor.getSnapshot().status === 'active');
    for (const actor of this.#steps.keys()) if (!open.includes(actor)) this.#steps.delete(actor);
    for (const actor of open) if (!this.#steps.has(actor)) this.#steps.set(actor, ++this.#lastStep);
  }
}
