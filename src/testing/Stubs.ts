import type { StepNode } from '../engine/RunState.js';
import type { CommandInput } from '../steps/command.js';
import { withoutItems } from '../steps/itemIds.js';
import { type StepError, stepError } from '../steps/stepError.js';
import { isRecord, type Json, type JsonObject } from '../values/json.js';
import { seal } from '../values/seal.js';
import { messageOf, quote } from '../values/text.js';

/** As a stub, or what one returns: the step does not end, so that a timer, an event or a restart can overtake it. */
export const stillRunning: unique symbol = Symbol('stillRunning');

/** How a command ends. `{}` passes, and prints nothing. */
export interface CommandResult {
  readonly exitCode?: number;
  readonly stdout?: string;
  readonly stderr?: string;
  /** For a command that does not exit by itself. */
  readonly reason?: 'timeout' | 'notFound' | 'notConfigured' | 'interrupted';
}

type CommandEnding = CommandResult | typeof stillRunning;

/** Written as a method, so that a stub may declare the input that it expects. */
type EffectFunction = { stub(input: unknown): unknown }['stub'];

export interface Stubs {
  /** By state, check name, or argv joined with spaces. */
  readonly commands?: Readonly<
    Record<string, CommandEnding | ((input: CommandInput) => CommandEnding | PromiseLike<CommandEnding>)>
  >;
  /** By state, or name in `actors`: the result, or a function that returns it or throws. */
  readonly effects?: Readonly<Record<string, EffectFunction | object | Json | undefined | typeof stillRunning>>;
}

export interface Ending {
  readonly output?: Json;
  readonly error?: StepError;
}

/** The names under which a step's stub is looked for, the most exact first. */
function stubNames(node: StepNode): string[] {
  const { kind, src, ticket } = node;
  const state = [ticket.state, withoutItems(ticket.state)];
  const own = kind === 'command' ? commandName(node) : src;
  // XState makes up a name for logic that is written in the `invoke`.
  return [...new Set(own === undefined || own.startsWith('xstate.') ? state : [...state, own])];
}

export function hasStub(stubs: Stubs, node: StepNode): boolean {
  return stubEntry(stubs, node) !== undefined;
}

function stubEntry(stubs: Stubs, node: StepNode): { name: string; stub: unknown } | undefined {
  const table = (node.kind === 'command' ? stubs.commands : stubs.effects) ?? {};
  const name = stubNames(node).find((candidate) => Object.hasOwn(table, candidate));
  return name === undefined ? undefined : { name, stub: table[name] };
}

/** How a command or an effect ends, by its stub. Undefined while it is still running. */
export async function stubbedEnding(stubs: Stubs, node: StepNode): Promise<Ending | undefined> {
  const entry = stubEntry(stubs, node);
  if (!entry) throw new Error(missingStub(node));
  const { name, stub } = entry;
  let result: unknown;
  try {
    result = typeof stub === 'function' ? await stub(node.input) : stub;
  } catch (error) {
    if (node.kind === 'command') throw error;
    const code = isRecord(error) ? (error.code as StepError['code']) : undefined;
    return { error: { ...stepError(error), reason: 'threw', code } };
  }
  if (result === stillRunning) return undefined;
  if (node.kind === 'command') return commandEnding(node, checkedResult(name, result));
  try {
    return seal({ output: result }) as JsonObject;
  } catch (error) {
    throw new Error(`The stub ${quote(name)} must give JSON, as its effect must: ${messageOf(error)}`);
  }
}

function missingStub(node: StepNode): string {
  const name = quote(stubNames(node).at(-1) ?? '');
  const example = node.kind === 'command' ? `commands: { ${name}: { exitCode: 0 } }` : `effects: { ${name}: RESULT }`;
  return `The ${node.kind} in state ${quote(node.ticket.state)} has no stub, and a test never runs it. Pass ${example}.`;
}

function checkedResult(name: string, result: unknown): CommandResult {
  const fields: Record<string, string> = { exitCode: 'number', stdout: 'string', stderr: 'string', reason: 'string' };
  const fits = ([key, value]: [string, unknown]): boolean => value === undefined || typeof value === fields[key];
  if (isRecord(result) && Object.entries(result).every(fits)) return result;
  throw new Error(
    `The stub ${quote(name)} must give { exitCode, stdout, stderr } or { reason }, not ${JSON.stringify(result)}.`,
  );
}

export function commandEnding(node: StepNode, result: CommandResult): Ending {
  const { exitCode = 0, stdout = '', stderr = '', reason } = result;
  const name = quote(commandName(node));
  if (reason) return { error: { message: `${name} ended as ${reason}.`, reason, exitCode: null, stdout, stderr } };
  if (exitCode === 0) return { output: { exitCode, stdout, stderr } };
  return { error: { message: `${name} exited with code ${exitCode}.`, reason: 'exit', exitCode, stdout, stderr } };
}

function commandName({ input }: StepNode): string {
  const { check, argv } = input as unknown as CommandInput;
  return check ?? argv.join(' ');
}
