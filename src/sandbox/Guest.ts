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
import { checkStepped } from './checkStepped.js';
import { forged } from './forged.js';
import { lendFilter } from './lentFilters.js';
import { lendLocale } from './lentLocales.js';
import { MemoryLimitPassed, Realm } from './Realm.js';
import type { Request } from './Shape.js';

/** A realm with one program loaded in it. */
interface LoadedRealm {
  readonly realm: Realm;
  /** The state that the realm holds, so that only changes need to cross. */
  known: Json;
  /** Never less than the size of that state. */
  mostBytes: number;
  steps: number;
}

const MOST_REALMS = 8;
const realms = new LRUCache<string, Promise<LoadedRealm>>({ max: MOST_REALMS });

/** A program's code in the sandbox. Its realm is its own, and is made anew when it was spoiled or dropped. */
export class Guest {
  readonly #bundle: Bundle;

  constructor({ hash, code }: Bundle) {
    this.#bundle = { hash, code };
  }

  /** Gives `use` a function that puts requests to the loaded program. Throws whatever loading the program does. */
  visit<T>(use: (ask: (request: Request) => unknown) => T): Promise<T> {
    return this.#withRealm((loaded) => use((request) => ask(loaded, request)));
  }

  /** Steps this program's part of a run. Throws a StepchartError if the command is refused, and anything to fail the run. */
  async step(state: RunState, command: Command, now: number, isNested: boolean): Promise<Stepped> {
    const attempt = (loaded: LoadedRealm): Stepped => {
      loaded.steps++;
      const patch = diff(loaded.known, state as unknown as Json) as Json | undefined;
      loaded.known = state as unknown as Json;
      const answer = ask(loaded, { type: 'step', patch, command: command as Json, now, isNested });
      // Checking a step compiles its schema, which the program chose.
      return withLoadingLimit(() => checkStepped(state, takeState(loaded, fieldsOf(answer)), isNested));
    };
    const stepped = await this.#withRealm((loaded) => {
      try {
        return attempt(loaded);
      } catch (error) {
        // Other runs of the program may have left the memory half full, so a new realm gets a second try.
        if (error instanceof MemoryLimitPassed && loaded.steps > 1) return undefined;
        throw error;
      }
    });
    return stepped ?? this.#withRealm(attempt);
  }

  async #withRealm<T>(use: (loaded: LoadedRealm) => T): Promise<T> {
    const { hash } = this.#bundle;
    for (;;) {
      const opening = realms.get(hash) ?? this.#open();
      realms.set(hash, opening);
      let isKept = false;
      try {
        const loaded = await opening;
        // Another call that waited for it may have come first.
        if (loaded.realm.isSpoiled) continue;
        try {
          const result = use(loaded);
          isKept = !loaded.realm.isSpoiled && !loaded.realm.isLarge;
          return result;
        } catch (error) {
          isKept = error instanceof StepchartError;
          throw error;
        }
      } finally {
        if (!isKept && realms.peek(hash) === opening) realms.delete(hash);
      }
    }
  }

  async #open(): Promise<LoadedRealm> {
    const { hash, code } = this.#bundle;
    const chart = chartIn(code);
    const locate = (stack: string): string => placeIn(this.#bundle, Object.assign(new Error(), { stack })) ?? '';
    const lent = { locate, locale: lendLocale, ...(chart && { filter: lendFilter }) };
    const realm = await Realm.open(chart ? 'forChart' : 'forCode', lent);
    const loaded = { realm, known: emptyState as unknown as Json, mostBytes: 0, steps: 0 };
    ask(loaded, { type: 'load', chart }, chart ? undefined : { code, fileName: fileNameOf(hash) });
    return loaded;
  }
}

function ask(loaded: LoadedRealm, request: Request, module?: Parameters<Realm['ask']>[1]): unknown {
  const question = JSON.stringify(request);
  const answer = loaded.realm.ask(question, module);
  if (answer.length > limits.sandboxAnswerBytes) throw tooLarge('What it gives at once', limits.sandboxAnswerBytes);
  loaded.mostBytes += question.length + answer.length;
  const { value, thrown } = fieldsOf(tryParseJson(answer));
  if (thrown === undefined) return value;
  const { code, message, stack } = fieldsOf(thrown);
  if (request.type === 'step' && (code === 'InvalidArgument' || code === 'TooLarge'))
    throw new StepchartError(code, messageOf(message));
  const error = new Error(withAdvice(messageOf(message)));
  throw Object.assign(error, { stack: `${error}\n${messageOf(stack)}` });
}

function takeState(loaded: LoadedRealm, { patch, ...report }: Record<string, unknown>): unknown {
  const before = loaded.known;
  try {
    if (patch !== undefined) loaded.known = seal(applyPatch(before, patch as Patch), before);
  } catch (error) {
    throw forged(messageOf(error));
  }
  if (loaded.mostBytes > limits.contextBytes) {
    loaded.mostBytes = JSON.stringify(loaded.known).length;
    if (loaded.mostBytes > limits.contextBytes) throw tooLarge('Its state', limits.contextBytes);
  }
  return { ...report, state: loaded.known };
}

export function withAdvice(message: string): string {
  return /' is not defined/.test(message)
    ? `${message}. The sandbox has only the language itself: no files, network, environment or timers.`
    : message;
}

function tooLarge(what: string, bytes: number): Fault {
  return new Fault('TooLarge', `The sandbox stopped the program. ${what} is past the limit of ${mebibytes(bytes)}.`);
}
