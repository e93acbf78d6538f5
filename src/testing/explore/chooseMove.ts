import { pendingWork, resultSchemaOf, runsOnlyOnce } from '../../engine/pendingWork.js';
import type { RunState, StepNode } from '../../engine/RunState.js';
import type { Settings } from '../../steps/Host.js';
import type { Json } from '../../values/json.js';
import { quote } from '../../values/text.js';
import { type CommandResult, hasStub } from '../Stubs.js';
import { itemsOf, objectOf } from '../values/jsonParts.js';
import type { ValueMaker } from '../values/ValueMaker.js';
import type { Move, Target } from './Move.js';
import type { Player } from './Player.js';

export interface Chooser {
  readonly player: Player;
  readonly maker: ValueMaker;
  readonly settings?: Settings;
}

/** One thing that could happen next. `failureRate` is the chance that it is a failure, a timer or an event. */
export function chooseMove(chooser: Chooser, state: RunState, failureRate: number): Move | undefined {
  const { random } = chooser.maker;
  const steps = pendingWork(state).map(({ node }) => node);
  // Undefined stands for the timers.
  const outside = [...Object.keys(state.awaited), ...(state.timers.length > 0 ? [undefined] : [])];
  const goesWrong = random.chance(failureRate);
  if (outside.length > 0 && (steps.length === 0 || (goesWrong && random.chance(0.5)))) {
    const event = random.pick(outside);
    if (event === undefined) return { type: random.pick(['timer', 'timer', 'linger']) };
    const made = make(chooser, state.awaited[event] ?? true, '', `data of event ${quote(event)}`);
    return made && { type: 'send', event, ...made };
  }
  // A drawing may come to rest in a state that is not final.
  if (steps.length === 0) return undefined;
  const node = random.pick(steps);
  const alike = steps.filter(({ kind, ticket }) => kind === node.kind && ticket.state === node.ticket.state);
  const at = { kind: node.kind, state: node.ticket.state, nth: alike.indexOf(node) };
  return goesWrong ? failure(chooser, node, at) : success(chooser, node, at);
}

function success(chooser: Chooser, node: StepNode, at: Target): Move | undefined {
  const { random, hints } = chooser.maker;
  const what = `result for state ${quote(at.state)}`;
  if (node.kind === 'instruction') {
    const schema = resultSchemaOf(node);
    const made = make(chooser, schema, at.state, what);
    return made && { type: 'answer', at, ...made };
  }
  if (node.kind === 'approval') {
    const choice = random.pick(itemsOf(objectOf(node.input).choices)) as string | undefined;
    return { type: 'approve', at, choice, note: random.pick(['', 'A note.']) };
  }
  if (hasStub(chooser.player.stubs, node)) return { type: 'stub', at };
  if (node.kind === 'command') {
    const stdout = random.pick([undefined, 'Some output.\n', random.pick(hints.texts)]);
    return { type: 'exit', at, result: { exitCode: 0, stdout } };
  }
  if (node.options.schema == null) return { type: 'returnUnknown', at };
  const made = make(chooser, node.options.schema, at.state, what);
  return made && { type: 'return', at, ...made };
}

function failure({ maker: { random, hints }, settings }: Chooser, node: StepNode, at: Target): Move {
  const { options, kind } = node;
  if (kind === 'approval') return { type: 'reject', at, note: random.pick(['', 'A note.']) };
  if (kind === 'effect') return { type: 'throw', at };
  if (kind === 'instruction') {
    const isCounted = options.maxAttempts != null && random.chance(0.7);
    return isCounted ? { type: 'misanswer', at, value: random.pick([null, {}]) } : { type: 'giveUp', at };
  }
  const { check } = objectOf(node.input);
  const isUnset =
    typeof check === 'string' && (options.optional || (settings && !Object.hasOwn(settings.checks, check)));
  const exitCode = random.pick([
    1,
    2,
    ...hints.numbers.filter((code) => Number.isInteger(code) && code > 0 && code < 256),
  ]);
  const results: (CommandResult | false)[] = [
    { exitCode: 1 },
    { exitCode, stdout: 'Some output.\n', stderr: random.pick(['An error.\n', ...hints.texts]) },
    { reason: 'notFound' },
    options.timeoutSeconds != null && { reason: 'timeout' },
    runsOnlyOnce(node) && { reason: 'interrupted' },
    Boolean(isUnset) && { reason: 'notConfigured' },
  ];
  return { type: 'exit', at, result: random.pick(results.filter((result) => result !== false)) };
}

function make({ maker, player }: Chooser, schema: Json, state: string, what: string): { value: Json } | undefined {
  return (
    maker.make(schema) ??
    player.markUnexplored(
      state,
      `No valid ${what} could be made up. Give its schema \`examples\`, if any value fits it.`,
    )
  );
}
