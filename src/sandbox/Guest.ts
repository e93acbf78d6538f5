import { LRUCache } from 'lru-cache';
import type { Command } from '../engine/Command.js';
import { Fault } from '../engine/Fault.js';
import { emptyState, type RunState } from '../engine/RunState.js';
import type { Stepped } from '../engine/step.js';
import type { Bundle } from '../programs/Bundle.js';
import { chartIn } from '../programs/charts/chartBundle.js';
import { fileNameOf, placeIn } from '../programs/locateIn.js';
import { withLoadingLimit } from '../programs/withTimeLimit.js';
import { fieldsOf, type Json, tryParseJson } from '../values/json.js';
import { limits, mebibytes } from '../values/limits.js';
import { applyPatch, diff, type Patch } from '../values/patch.js';
import { StepchartError } from '../values/StepchartError.js';
import { seal } from '../values/seal.js';
import { messageOf } from '../values/text.js';
import { checkStepped, forged } from './checkStepped.js';
import { lendFilter } from './lentFilters.js';
import { lendLocale } from './lentLocales.js';
import { MemoryLimitPassed, Realm } from './Realm.js';
import type { Request } from './Shape.js';

/** A realm with one program loaded in it. */
interface Residence {
  readonly realm: Realm;
  /** The state that the realm holds, so that only changes need to cross. */
  known: Json;
  /** Never less than the size of that state. */
  mostBytes: number;
  steps: number;
}

const MOST_REALMS = 8;
const residences = new LRUCache<string, Promise<Residence>>({ max: MOST_REALMS });

/** A program's code in the sandbox. Its realm is its own, and is made anew when it was spoiled or dropped. */
export class Guest {
  readonly #bundle: Bundle;

  constructor({ hash, code }: Bundle) {
    this.#bundle = { hash, code };
  }

  /** Has `use` ask what it likes. Throws whatever loading the program does. */
  visit<T>(use: (ask: (request: Request) => unknown) => T): Promise<T> {
    return this.#withResidence((residence) => use((request) => ask(residence, request)));
  }

  /** Steps this program's part of a run. Throws a StepchartError if the command is refused, and anything to fail the run. */
  async step(state: RunState, command: Command, now: number, isNested: boolean): Promise<Stepped> {
    let wasUsed = false;
    const attempt = (residence: Residence): Stepped => {
      wasUsed = residence.steps++ > 0;
      const patch = diff(residence.known, state as unknown as Json) as Json | undefined;
      residence.known = state as unknown as Json;
      const answer = ask(residence, { type: 'step', patch, command: command as Json, now, isNested });
      // Checking a step compiles its schema, which the program chose.
      return withLoadingLimit(() => checkStepped(state, takeState(residence, fieldsOf(answer)), isNested));
    };
    try {
      return await this.#withResidence(attempt);
    } catch (error) {
      // Other runs of the program may have left the memory half full.
      if (error instanceof MemoryLimitPassed && wasUsed) return this.#withResidence(attempt);
      throw error;
    }
  }

  async #withResidence<T>(use: (residence: Residence) => T): Promise<T> {
    const { hash } = this.#bundle;
    for (;;) {
      const opening = residences.get(hash) ?? this.#open();
      residences.set(hash, opening);
      let isKept = false;
      try {
        const residence = await opening;
        // Another call that waited for it may have come first.
        if (residence.realm.isSpoiled) continue;
        try {
          const result = use(residence);
          isKept = !residence.realm.isSpoiled && !residence.realm.isLarge;
          return result;
        } catch (error) {
          isKept = error instanceof StepchartError;
          throw error;
        }
      } finally {
        if (!isKept && residences.peek(hash) === opening) residences.delete(hash);
      }
    }
  }

  async #open(): Promise<Residence> {
    const { hash, code } = this.#bundle;
    const chart = chartIn(code);
    const locate = (stack: string): string => placeIn(this.#bundle, Object.assign(new Error(), { stack })) ?? '';
    const services = { locate, locale: lendLocale, ...(chart && { filter: lendFilter }) };
    const realm = await Realm.open(chart ? 'forChart' : 'forCode', services);
    const residence = { realm, known: emptyState as unknown as Json, mostBytes: 0, steps: 0 };
    ask(residence, { type: 'load', chart }, chart ? undefined : { code, fileName: fileNameOf(hash) });
    return residence;
  }
}

function ask(residence: Residence, request: Request, module?: Parameters<Realm['ask']>[1]): unknown {
  const question = JSON.stringify(request);
  const answer = residence.realm.ask(question, module);
  if (answer.length > limits.sandboxAnswerBytes) throw tooLarge('What it gives at once', limits.sandboxAnswerBytes);
  residence.mostBytes += question.length + answer.length;
  const { value, thrown } = fieldsOf(tryParseJson(answer));
  if (thrown === undefined) return value;
  const { code, message, stack } = fieldsOf(thrown);
  if (request.type === 'step' && (code === 'InvalidArgument' || code === 'TooLarge'))
    throw new StepchartError(code, messageOf(message));
  const error = new Error(withAdvice(messageOf(message)));
  throw Object.assign(error, { stack: `${error}\n${messageOf(stack)}` });
}

function takeState(residence: Residence, { patch, ...report }: Record<string, unknown>): unknown {
  const before = residence.known;
  try {
    if (patch !== undefined) residence.known = seal(applyPatch(before, patch as Patch), before);
  } catch (error) {
    throw forged(messageOf(error));
  }
  if (residence.mostBytes > limits.contextBytes) {
    residence.mostBytes = JSON.stringify(residence.known).length;
    if (residence.mostBytes > limits.contextBytes) throw tooLarge('Its state', limits.contextBytes);
  }
  return { ...report, state: residence.known };
}

export function withAdvice(message: string): string {
  return /' is not defined/.test(message)
    ? `${message}. The sandbox has only the language itself: no files, network, environment or timers.`
    : message;
}

function tooLarge(what: string, bytes: number): Fault {
  return new Fault('TooLarge', `The sandbox stopped the program. ${what} is past the limit of ${mebibytes(bytes)}.`);
}
