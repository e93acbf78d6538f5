/** A clock for XState's own scheduler, which fires one timer at a time and can list those that are set. */
export class ScriptedTime {
  now = 0;
  /** In the order in which they will fire. */
  timers = [];
  cancelled = 0;
  #serial = 0;
  #scheduling;

  setTimeout(fire, delay) {
    const timer = { ...this.#scheduling, fire, due: this.now + delay };
    this.timers = [...this.timers, timer].sort((a, b) => a.due - b.due);
    return timer;
  }

  clearTimeout(timer) {
    this.timers = this.timers.filter((other) => other !== timer);
  }

  /** Makes `cancel(id)` reach every delayed event with that id, as under Stepchart. XState forgets all but the last. */
  watch(scheduler) {
    const { schedule, cancel } = scheduler;
    scheduler.schedule = (source, target, event, delay, name) => {
      this.#scheduling = { source, target, event, name, id: `timer ${++this.#serial}` };
      schedule(source, target, event, delay, this.#scheduling.id);
    };
    scheduler.cancel = (source, name) => {
      for (const timer of this.timers.filter((timer) => timer.source === source)) {
        if (timer.name === name && timer.event.via) this.cancelled++;
        if (timer.name === name || timer.id === name) cancel(source, timer.id);
      }
    };
  }

  takeOverdue() {
    return this.timers[0]?.due <= this.now ? this.timers.shift() : undefined;
  }
}
