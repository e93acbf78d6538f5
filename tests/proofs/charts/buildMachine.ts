/**
 * The machine of a generated chart. Its source is written into a bundle, so it must use nothing but its arguments.
 * All that it does goes to `context.log` as `feature: detail`, which shows both the order and what was exercised.
 */
export function buildMachine(chart, library, events = [], level = 0) {
  const { assign, enqueueActions, fanOut, fromTransition, instruction, setup } = library;
  // Only the outside world refuels a machine, so every loop of `always` or of messages comes to an end.
  const FUEL = 4;

  const at = (items, pick) => items[pick % items.length];
  const log = (feature, detail) => assign({ log: ({ context }) => [...context.log, `${feature}: ${detail}`] });
  const describe = ({ type, data, output, error, sentAt, snapshot }) =>
    JSON.stringify([type, data, output, error?.message, sentAt, snapshot?.value, snapshot?.context?.log?.length]);

  const note = (feature) =>
    assign(({ context: { log, peers }, event }) => ({
      log: [...log, `${feature ?? event.via ?? 'outside event'}: ${describe(event)}`],
      peers: event.from ? [{ ref: event.from }] : peers,
    }));

  const places = [];
  function place(state, id, parent) {
    const placed = { ...state, id, parent };
    places.push(placed);
    placed.states = state.states?.map((child, index) => place(child, `${id}_${index}`, placed));
    return placed;
  }

  const children = chart.children.map((child) => buildMachine(child, library, [], level + 1));
  const ask = instruction();
  const actors = { ask, child0: children[0] ?? ask, child1: children.at(-1) ?? ask };
  actors.fanOut = fanOut({ ...chart.fanOut, each: actors[chart.fanOut.each] });
  actors.counter = fromTransition(({ log }, { type }) => ({ log: [...log, `reducer: ${type}`] }), { log: [] });

  function inputOf(src, context) {
    const text = `Level ${level}, line ${context.log.length}`;
    if (src !== 'fanOut') return { text };
    return { items: Array.from({ length: chart.fanOut.items }, (_, item) => ({ text: `${text}, item ${item}` })) };
  }

  function send({ type, to, pick, event, delay, id, child }, { context, enqueue, self, system }) {
    const route = type === 'raise' ? 'raise' : `send to ${to}`;
    const via = delay === null ? route : `delayed ${route}`;
    const message = { type: `message.${event}`, via, sentAt: context.log.length, from: self };
    const options = { delay: delay ?? undefined, id: id ?? undefined };
    if (type === 'raise') return enqueue.raise(message, options);
    if (to === 'parent' && level > 0) return enqueue.sendParent(message, options);
    const target = {
      invoked: child,
      kid: context.kid,
      peer: context.peers[0]?.ref,
      system: system.get(at(Object.keys(system.getAll()).sort(), pick)),
    }[to];
    if (target) enqueue.sendTo(target, message, options);
  }

  function spawn({ actor: { src, isWatched, greeting }, hasSystemId, as }, { context, enqueue, system }) {
    // Children without an id pile up, at every level.
    if (as === 'anonymous' && context.log.filter((line) => line.startsWith('anonymous')).length >= 2) return;
    const systemId = hasSystemId && !system.get('shared') ? 'shared' : undefined;
    const options = { systemId, input: inputOf(src, context), syncSnapshot: isWatched };
    // XState leaves a child running, out of its parent's sight, when another takes its id.
    if (as !== 'anonymous') enqueue.stopChild(as);
    if (as === 'action') return enqueue.spawnChild(src, { ...options, id: as });
    const id = as === 'named' ? as : undefined;
    enqueue.assign(({ spawn }) => ({ kid: spawn(src, { ...options, id }), isKidHeld: true }));
    enqueue(log(`${as} spawn`, src));
    if (greeting) enqueue(actionOf({ ...greeting, type: 'send', to: 'kid' }));
  }

  function actionOf(action) {
    return enqueueActions((scope) => {
      const { context, enqueue } = scope;
      if (action.type === 'raise' || action.type === 'send') send(action, scope);
      else if (action.type === 'spawn') spawn(action, scope);
      else if (action.type === 'cancel') enqueue.cancel(action.id);
      else if (action.type === 'stop' && action.by === 'id') enqueue.stopChild('action');
      else if (action.type === 'stop' && context.kid) {
        enqueue.stopChild(context.kid);
        enqueue.assign({ isKidHeld: false });
        enqueue(log(context.isKidHeld ? 'stopChild' : 'stopChild again', context.kid.id));
      } else if (action.type === 'peek' && context.isKidHeld) {
        const snapshot = context.kid.getSnapshot();
        enqueue(log('read through a ref', `${snapshot.status} ${describe({ snapshot, output: snapshot.output })}`));
      } else if (action.type === 'throw' && context.log.length % 8 === action.pick % 8) {
        throw new Error('The action threw.');
      }
    });
  }

  function targetOf({ to, pick }, state) {
    const candidates = {
      sibling: state.parent?.states ?? state.states,
      last: state.parent?.states.slice(-1) ?? [],
      any: places.slice(1),
      history: places.filter(({ history, parent }) => history && parent),
      nowhere: [],
    }[to];
    return at(candidates, pick);
  }

  function transitionOf(transition, state, feature, isFromOutside = () => false) {
    const target = targetOf(transition, state);
    const toHistory = target && transition.to === 'history';
    const record = enqueueActions(({ context, event, enqueue }) => {
      enqueue.assign({ fuel: isFromOutside(event) ? FUEL : context.fuel - 1 });
      enqueue(note(feature));
      if (toHistory && context.log.includes(`exit: ${target.id}`)) enqueue(log(`${target.history} history`, target.id));
    });
    return {
      target: target && `#${target.id}${toHistory ? '_history' : ''}`,
      // Stepchart fails a run whose step returns to its own state without entering it again.
      reenter: (transition.reenter && !toHistory) || (target === state && Boolean(state.invoke)),
      guard: ({ context, event }) =>
        (isFromOutside(event) || context.fuel > 0) && context.log.length % (transition.guard ?? 1) === 0,
      actions: [record, ...transition.actions.map(actionOf)],
    };
  }

  function invokeOf(state) {
    const { actor, hasSystemId, onDone, onError } = state.invoke;
    const kind = actors[actor.src] === ask ? 'step' : actor.src.replace(/\d/, '');
    const ending = (transition, name) => transitionOf(transition, state, `${kind} ${name}`, () => kind === 'step');
    return {
      id: `${state.id}-actor`,
      src: actor.src,
      // A child machine may run many times at once, and a systemId must be unique.
      systemId: hasSystemId && level === 0 ? state.id : undefined,
      input: ({ context }) => inputOf(actor.src, context),
      onDone: ending(onDone, 'done'),
      onError: onError ? [ending(onError, 'error'), { actions: log('ignored error', state.id) }] : undefined,
      onSnapshot: actor.isWatched ? { actions: note('onSnapshot') } : undefined,
    };
  }

  function configOf(state) {
    const { id, type, states, history, always, after } = state;
    const entry = [log('entry', id), ...state.entry.map(actionOf)];
    const greeting = state.invoke?.actor.greeting;
    if (greeting) entry.push(actionOf({ ...greeting, type: 'send', to: 'invoked', child: `${id}-actor` }));
    if (type === 'final') return { id, type, entry, output: ({ context }) => ({ id, lines: context.log.length }) };
    const on = {};
    for (const { event, transition } of state.on) {
      const isOutside = events.includes(event);
      const name = isOutside ? event : `message.${event === 'ping' ? 'ping' : 'pong'}`;
      on[name] = [...(on[name] ?? []), transitionOf(transition, state, undefined, () => isOutside)];
    }
    const afterKind = typeof after?.delay === 'string' ? 'named after' : 'numeric after';
    return {
      id,
      type,
      entry: type === 'parallel' ? [log('parallel', id), ...entry] : entry,
      exit: [log('exit', id), ...state.exit.map(actionOf)],
      on,
      always: always ? transitionOf(always, state, 'always') : undefined,
      after: after ? { [after.delay]: transitionOf(after.transition, state, afterKind, () => after.delay !== 0) } : {},
      invoke: state.invoke ? invokeOf(state) : undefined,
      onDone: state.onDone && state.parent ? transitionOf(state.onDone, state, `${type} done`) : undefined,
      initial: type === 'compound' ? states[0].id : undefined,
      states: {
        ...Object.fromEntries((states ?? []).map((child) => [child.id, configOf(child)])),
        ...(history && { history: { id: `${id}_history`, type: 'history', history } }),
      },
    };
  }

  const root = configOf(place(chart.root, `m${level}`));
  const delays = { fixed: 15, computed: ({ context }) => 5 + (context.log.length % 20) };
  return setup({ actors, delays }).createMachine({
    ...root,
    meta: { events: Object.fromEntries(events.map((event) => [event, {}])) },
    context: ({ input }) => ({ input, log: [], fuel: FUEL, kid: null, isKidHeld: false, peers: [] }),
    on: {
      ...root.on,
      'xstate.done.actor.*': { actions: note('spawned child done') },
      'xstate.snapshot.*': { actions: note('syncSnapshot') },
      [`xstate.error.actor.${chart.catches}`]: { actions: note('spawned child error') },
      'message.*': { actions: note() },
    },
    output: ({ context, event }) => ({ lines: context.log.length, last: event.output ?? null }),
  });
}
