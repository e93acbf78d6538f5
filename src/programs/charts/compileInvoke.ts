import { distance } from 'fastest-levenshtein';
import { CHOICE_GUARD } from '../../steps/chart.js';
import { errorEventOf } from '../../steps/eventNames.js';
import { isRecord } from '../../values/json.js';
import { asText, quote } from '../../values/text.js';
import { ask, situationIn } from './ask.js';
import { below, ChartError } from './ChartError.js';
import { type Choice, takeChoices } from './choicesIn.js';
import { type Action, keepResult, raiseFrom } from './compileActions.js';
import { compileStep, isStepName, type StepName } from './compileStep.js';
import { hasTemplate, type Render } from './compileTemplate.js';
import { compileTransitions, type StateCompilation } from './compileTransitions.js';
import type { DrawnInvoke, DrawnTransition } from './Drawing.js';
import { findTarget } from './findTarget.js';
import type { Moment } from './Memory.js';
import type { Transition } from './StateParts.js';

/** One of Stepchart's steps. `afterwards` runs when its outcome leads nowhere. */
export function compileInvoke(
  current: StateCompilation,
  step: StepName,
  invoke: DrawnInvoke,
  afterwards: readonly Action[],
): object {
  const { compilation, state } = current;
  const { logic, render } = compileStep(compilation, step, invoke.input);
  const id = compilation.actor(step, state, logic);
  compilation.results.add(id, state);
  const input = hasTemplate(invoke.input.value)
    ? (moment: Moment) => render(compilation.results.scopeAt(moment))
    : render({});
  const stay = ({ targets }: DrawnTransition): readonly Action[] => (targets.length > 0 ? [] : afterwards);
  return { id, src: id, input, ...outcomesOf(current, invoke, stay, afterwards) };
}

/** An actor that only has a name. The agent does its work, and says how that ended, or which event came first. */
export function compileUnknownActor(
  current: StateCompilation,
  invoke: DrawnInvoke,
  choices: readonly Choice[],
): object {
  const { compilation, state } = current;
  refuseMisspeltStep(invoke);
  const problem = `is the unknown actor ${quote(invoke.src)}, so the agent is asked to do its work. The steps are instruction, command, approval, fanOut and program.`;
  compilation.warn(below(invoke, 'src'), 'DrawnActor', problem);
  const unusedLabel = (label: string): string =>
    choices.some((choice) => choice.label === label) ? `${label} (actor)` : label;
  const [done, error] = [unusedLabel('done'), unusedLabel('error')];
  const render = inputOf(current, invoke);
  const task = `Do the work of ${quote(invoke.src)}.${invoke.description ? ` ${invoke.description}` : ''}`;
  const asked = ask(compilation, state, {
    kind: invoke.src,
    text(moment) {
      const input = asText(render(compilation.results.scopeAt(moment)));
      return `${situationIn(state)}\n${task}${input && input !== '{}' ? `\nIts input: ${input}` : ''}`;
    },
    options: [
      ...(invoke.onDone.length > 0 || choices.length === 0 ? [{ label: done, hint: 'the work is done' }] : []),
      ...(invoke.onError.length > 0 ? [{ label: error, hint: 'the work failed' }] : []),
      ...choices,
    ],
    counts: (output) => isRecord(output) && output.event === done,
  });
  compilation.results.add(asked.id, state);
  const again = ({ targets }: DrawnTransition): Action[] => {
    const returns = targets.some((target) => findTarget(state, target, compilation.byId) === state);
    return returns || (targets.length === 0 && choices.length > 0) ? [asked.open] : [];
  };
  const { onDone, onError } = outcomesOf(current, invoke, again, invoke.onDone.length > 0 ? [asked.open] : []);
  const fail = raiseFrom(({ event }) => ({
    type: errorEventOf(asked),
    actorId: asked.id,
    error: { message: event.output.note || `${invoke.src} failed.`, reason: 'agent' },
  }));
  const failing = {
    guard: compilation.guard(CHOICE_GUARD + error, ({ event }) => event.output.event === error),
    actions: [fail],
  };
  const isSure = !onError || onError.some(({ guard }) => !guard);
  return {
    ...asked.invoke,
    onDone: [...takeChoices(compilation, choices, asked), ...(onError ? [failing] : []), ...onDone],
    onError: isSure ? onError : [...onError, { actions: [asked.open] }],
  };
}

const TYPICAL_INPUT = {
  instruction: ['text'],
  approval: ['text'],
  command: ['argv', 'check'],
  fanOut: ['each'],
  program: ['name'],
};

/** As an unknown actor, a misspelt command or approval would be left to the agent's word. Its input gives it away. */
function refuseMisspeltStep({ src, input: { value }, ...site }: DrawnInvoke): void {
  for (const [step, keys] of Object.entries(TYPICAL_INPUT)) {
    if (
      isRecord(value) &&
      keys.some((key) => key in value) &&
      distance(step.toLowerCase(), src.slice(0, 40).toLowerCase()) <= 2
    ) {
      throw new ChartError(below(site, 'src'), `is ${quote(src)}, which is no step. Did you mean ${quote(step)}?`);
    }
  }
}

/** Stately writes JavaScript between `{{ }}` too. That is shown to the agent as it stands. */
function inputOf({ compilation }: StateCompilation, { input }: DrawnInvoke): Render {
  const value = input.value ?? null;
  if (!hasTemplate(value) || JSON.stringify(value).includes('=>')) return () => value;
  return compilation.template({ ...input, value });
}

function outcomesOf(
  current: StateCompilation,
  { src, onDone, onError }: DrawnInvoke,
  extra: (transition: DrawnTransition) => readonly Action[],
  unmatched: readonly Action[],
): { onDone: Transition[]; onError?: Transition[] } {
  const keep = keepResult(current.compilation);
  const compile = (drawn: readonly DrawnTransition[], occasion: string): Transition[] =>
    compileTransitions(current, drawn, {
      prose: 'untilTaken',
      occasion,
      isChosen: !isStepName(src),
      before: (transition) => [keep, ...extra(transition)],
    });
  const done = compile(onDone, 'Its step has succeeded.');
  return {
    onDone: done.some(({ guard }) => !guard) ? done : [...done, { actions: [keep, ...unmatched] }],
    onError: onError.length > 0 ? compile(onError, 'Its step has failed.') : undefined,
  };
}
