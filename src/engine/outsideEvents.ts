import { isMachine } from '../steps/chart.js';
import { matches } from '../steps/eventNames.js';
import { getOwn, type Json, type JsonObject } from '../values/json.js';
import { StepchartError } from '../values/StepchartError.js';
import { quote, quoteAll } from '../values/text.js';
import { activeStates, childrenOf, type LiveActor } from './internals.js';
import { isProgramStep } from './programStep.js';
import { validateLeniently } from './validateLeniently.js';

/** The run's own machine, and that of each running `program` step. Each takes the events in its own `meta.events`. */
function runningPrograms(actor: LiveActor): LiveActor[] {
  if (actor.getSnapshot().status !== 'active') return [];
  const isProgram = !actor._parent || isProgramStep(actor._parent);
  return [...(isProgram ? [actor] : []), ...childrenOf(actor).flatMap(runningPrograms)];
}

function declaredEvents({ logic }: LiveActor): JsonObject {
  const declared: JsonObject = (isMachine(logic) && logic.root.meta?.events) || {};
  return Object.fromEntries(Object.entries(declared).filter(([name]) => !name.startsWith('xstate.')));
}

function listensTo(program: LiveActor, name: string): boolean {
  return activeStates(program).some((state) => [...state.transitions.keys()].some((key) => matches(key, name)));
}

export function awaitedEvents(root: LiveActor): JsonObject {
  return Object.fromEntries(
    runningPrograms(root).flatMap((program) =>
      Object.entries(declaredEvents(program)).filter(([name]) => listensTo(program, name)),
    ),
  );
}

/** Gives an outside event to each program that declares it. Throws, having changed nothing, if it is refused. */
export function sendOutsideEvent(root: LiveActor, name: string, data: Json | undefined): void {
  const programs = runningPrograms(root);
  const deliveries = programs.flatMap((program) => {
    const schema = getOwn(declaredEvents(program), name);
    return schema === undefined ? [] : [{ program, data: validData(name, schema ?? true, data) }];
  });
  if (deliveries.length === 0) {
    const names = programs.flatMap((program) => Object.keys(declaredEvents(program)));
    const taken = names.length > 0 ? `It takes ${quoteAll(names)}.` : 'Its program has no meta.events.';
    throw new StepchartError('InvalidArgument', `This run takes no event ${quote(name)} from outside. ${taken}`);
  }
  for (const { program, data } of deliveries) program.send({ type: name, data });
}

function validData(name: string, schema: Json, data: Json | undefined): Json | undefined {
  // No data is as good as an empty object or null, whichever the schema takes.
  const checked = data === undefined ? [{}, null] : [data];
  const tries = checked.map((candidate) => validateLeniently(schema, candidate));
  const valid = tries.find(({ problems }) => problems === undefined);
  if (valid) return valid.value;
  throw new StepchartError(
    'InvalidArgument',
    `The data of event ${quote(name)} is refused: ${tries[0]?.problems}. Its schema is ${JSON.stringify(schema)}.`,
  );
}
