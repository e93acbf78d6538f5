import type { AnyEventObject } from 'xstate';
import type { LiveActor, Scheduler } from './internals.js';
import type { Timer } from './RunState.js';

export interface LiveTimer {
  readonly id: number;
  readonly name?: string;
  readonly source: LiveActor;
  readonly target: LiveActor;
  readonly event: AnyEventObject;
  readonly due: number;
  readonly stored?: Timer;
}

/** The last moment that a Date can hold. A delay of Infinity ends there. */
const END_OF_TIME = 8.64e15;

export function dueTime(now: number, delay: number): number {
  return Math.min(now + Math.ceil(Math.max(delay || 0, 0)), END_OF_TIME);
}

/** Stands in for XState's scheduler, which forgets delayed events on restore. */
export class TimerQueue {
  pending: LiveTimer[] = [];
  readonly scheduler: Scheduler;

  constructor(now: () => number, nextId: () => number) {
    this.scheduler = {
      schedule: (source, target, event, delay, name) => {
        this.pending.push({ id: nextId(), name, source, target, event, due: dueTime(now(), delay) });
      },
      // XState compares ids as text, and makes one up for an event that has none.
      cancel: (source, name) =>
        this.#drop((timer) => timer.source === source && timer.name !== undefined && `${timer.name}` === `${name}`),
      cancelAll: (source) => this.#drop((timer) => timer.source === source),
    };
  }

  fire(id: number): void {
    const timer = this.pending.find((candidate) => candidate.id === id);
    this.#drop((candidate) => candidate === timer);
    timer?.target.send(timer.event);
  }

  #drop(matches: (timer: LiveTimer) => boolean): void {
    if (this.pending.length > 0) this.pending = this.pending.filter((timer) => !matches(timer));
  }
}
