import { isRecord } from '../../values/json.js';
import { nearestNames, quote, quoteAll } from '../../values/text.js';
import { ask, situationIn } from './ask.js';
import { ChartError } from './ChartError.js';
import type { Compilation } from './Compilation.js';
import { type Choice, choicesIn, takeChoices } from './choicesIn.js';
import { type Action, compileActions } from './compileActions.js';
import { compileInvoke, compileUnknownActor } from './compileInvoke.js';
import { isStepName } from './compileStep.js';
import { compileTransitions, type StateCompilation } from './compileTransitions.js';
import type { DrawnState, DrawnTransition } from './Drawing.js';
import { field, listAt, nameAt } from './fields.js';
import { findTarget, referenceTo } from './findTarget.js';
import type { Moment } from './Memory.js';
import { StateParts } from './StateParts.js';

/** The XState config of a state and all below it. It has the chart's own states, and no others. */
export function compileState(compilation: Compilation, state: DrawnState): Record<string, unknown> {
  const { config, id, type, description } = state;
  const common = { id, type, description, meta: config.meta, tags: listAt(field(state, config, 'tags')).map(nameAt) };
  if (type === 'history') return { ...common, ...compileHistory(compilation, state) };

  const parts = new StateParts();
  const current = { compilation, state, parts };
  const always = compileTransitions(current, state.always, { prose: 'always' });
  for (const [event, transitions] of state.on) {
    const isChosen = compilation.offers(event);
    const isShared = !isChosen && compilation.isAskedBeside(state, event);
    const occasion = `The event ${quote(event)} has come.`;
    parts.on.set(
      event,
      compileTransitions(current, transitions, { prose: isChosen ? 'choice' : 'once', isChosen, occasion, isShared }),
    );
  }
  const after = [...state.after].map(([delay, transitions]) => [
    delay,
    compileTransitions(current, transitions, { prose: 'untilTaken', occasion: `${delay} ms have passed there.` }),
  ]);
  const onDone = compileTransitions(current, state.onDone, { prose: 'untilTaken', occasion: 'It has finished.' });
  addSteps(current);
  return {
    ...common,
    initial: type === 'compound' ? initialOf(compilation, state) : undefined,
    entry: compileActions(compilation, state.entry),
    exit: [...compileActions(compilation, state.exit), ...parts.exit],
    invoke: parts.invoke,
    // An empty list would let the event through to an ancestor, where XState's `undefined` forbids it.
    on: Object.fromEntries([...parts.on].map(([event, list]) => [event, list.length > 0 ? list : {}])),
    after: after.length > 0 ? Object.fromEntries(after) : undefined,
    always: always.length > 0 ? always : undefined,
    onDone: onDone.length > 0 ? onDone : undefined,
    states: Object.fromEntries(state.children.map((child) => [child.key, compileState(compilation, child)])),
    output: compileOutput(compilation, state),
  };
}

function compileOutput(compilation: Compilation, state: DrawnState): ((moment: Moment) => unknown) | undefined {
  const { value, ...site } = field(state, state.config, 'output', 'data');
  if (value == null) return undefined;
  const render = compilation.template({ ...site, value });
  return (moment) => render(compilation.results.scopeAt(moment));
}

function addSteps(current: StateCompilation): void {
  const { compilation, state, parts } = current;
  const choices = mayChoose(state) ? choicesIn(compilation, state) : [];
  const unknown = state.invokes.find(({ src }) => !isStepName(src));
  const leadsOn = state.invokes.some(({ onDone }) => alwaysLeaves(onDone));
  const afterwards = choices.length > 0 && !unknown && !leadsOn ? addChoice(current, choices) : [];
  for (const invoke of state.invokes) {
    parts.invoke.push(
      isStepName(invoke.src)
        ? compileInvoke(current, invoke.src, invoke, afterwards)
        : compileUnknownActor(current, invoke, invoke === unknown ? choices : []),
    );
  }
}

/** Gives the actions that open the choice, for a state that has a step to do first. */
function addChoice({ compilation, state, parts }: StateCompilation, choices: readonly Choice[]): Action[] {
  const hasStep = state.invokes.length > 0;
  const text = `${situationIn(state)}\n${hasStep ? 'Its step has ended' : 'Do what that state calls for'}. What happens next?`;
  const asked = ask(compilation, state, {
    kind: 'choice',
    text,
    options: choices,
    counts: hasStep ? 'never' : undefined,
  });
  const onDone = takeChoices(compilation, choices, asked);
  const events = quoteAll(choices.slice(0, 8).map(({ label }) => label));
  const problem = `${hasStep ? 'may stay when its step ends' : 'has no step'}, so the agent chooses among its events: ${events}. To say what is done there, give it an \`invoke\` with an \`onDone\`; to take an event from outside, list it in meta.events.`;
  compilation.warn(state, 'DrawnChoice', problem);
  if (hasStep) {
    parts.awaitAnswer(asked, onDone);
    return [asked.open];
  }
  compilation.results.add(asked.id, state);
  parts.invoke.push({ ...asked.invoke, onDone });
  return [];
}

function alwaysLeaves(transitions: readonly DrawnTransition[]): boolean {
  return transitions.some(({ guard }) => !guard) && transitions.every(({ targets }) => targets.length > 0);
}

/** A leaf in which the run may stay. A final one counts unless something waits for it to be reached. */
function mayChoose(state: DrawnState): boolean {
  if (state.children.length > 0 || alwaysLeaves(state.always)) return false;
  if (state.type !== 'final') return true;
  let finished = state.parent;
  if (!finished?.parent || alwaysLeaves(finished.onDone)) return false;
  while (finished.parent?.type === 'parallel') {
    finished = finished.parent;
    if (!finished.parent || alwaysLeaves(finished.onDone)) return state.on.size > 0;
  }
  return true;
}

function initialOf(compilation: Compilation, state: DrawnState): string | object {
  const { config, children } = state;
  const initial = field(state, config, 'initial');
  if (initial.value == null || initial.value === '') {
    const first = children.find(({ type }) => type !== 'history');
    if (!first) throw new ChartError(state, 'holds only history states. Add a state to begin in.');
    compilation.warn(
      state,
      'DrawnInitial',
      `has no \`initial\`, so it begins in ${quote(first.key)}. Name the first state.`,
    );
    return first.key;
  }
  const long = isRecord(initial.value) ? initial.value : undefined;
  const name = nameAt(long ? (listAt(field(initial, long, 'target'))[0] ?? initial) : initial);
  const child = children.find(({ key, id }) => [key, `.${key}`, `#${id}`].includes(name));
  if (!child) {
    const nearest = quoteAll(
      nearestNames(
        name,
        children.map(({ key }) => key),
      ),
    );
    throw new ChartError(initial, `is ${quote(name)}, which is not one of its states. Did you mean ${nearest}?`);
  }
  const actions = long && compileActions(compilation, listAt(field(initial, long, 'actions')));
  return actions ? { target: child.key, actions } : child.key;
}

function compileHistory({ byId }: Compilation, state: DrawnState): object {
  const targets = listAt(field(state, state.config, 'target'));
  const found = targets.map((target) => findTarget(state, { ...target, value: nameAt(target) }, byId));
  return {
    history: state.config.history === 'deep' ? 'deep' : 'shallow',
    target: found.length > 0 ? found.map(referenceTo) : undefined,
  };
}
