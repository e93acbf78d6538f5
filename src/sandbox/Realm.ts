import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import variant from '@jitl/quickjs-wasmfile-release-sync';
import {
  type CustomizeVariantOptions,
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSHandle,
  type QuickJSSyncVariant,
} from 'quickjs-emscripten-core';
import { Fault } from '../engine/Fault.js';
import { stretchedLimit, TimeLimitPassed, withTimeLimit } from '../programs/withTimeLimit.js';
import { packageFolder } from '../project/installation.js';
import { limits, mebibytes } from '../values/limits.js';
import { plain } from '../values/plain.js';
import { messageOf } from '../values/text.js';
import type { Lent } from './lending.js';

interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}
// TypeScript has these only with the DOM's types.
declare const WebAssembly: {
  readonly Memory: new (pages: { initial: number; maximum: number }) => Memory;
  readonly Module: new (bytes: Uint8Array) => object;
};

const PAGE_BYTES = 65_536;
/** What the module was linked for. */
const LEAST_PAGES = 256;
/** QuickJS must find the end of its stack before V8 finds the end of its own. */
const STACK_BYTES = 256 * 1024;
/** WebAssembly never gives memory back, so a realm that has taken more is not kept. */
const MOST_KEPT_BYTES = 64 * 1024 * 1024;
/** Parsing a large result or state is slow in here, and not the program's doing. So many characters add one time limit. */
const CHARACTERS_PER_LIMIT = 2 * 1024 * 1024;
const MOST_COUNTED_CHARACTERS = 5 * CHARACTERS_PER_LIMIT;

let compiled: object | undefined;

export class MemoryLimitPassed extends Fault {
  constructor() {
    super(
      'TooLarge',
      `The program's code took more than the ${mebibytes(limits.sandboxBytes)} of memory that the sandbox gives it. Make it hold less.`,
    );
  }
}

/** One instance of QuickJS, with a memory of its own. Its promise jobs are never run, and it is left to the garbage collector. */
export class Realm {
  readonly #context: QuickJSContext;
  readonly #memory: Memory;
  readonly #answer: QuickJSHandle;
  /** Stays set when a call is cut off, which leaves QuickJS in an unknown state. */
  #isBusy = false;
  #isOutOfMemory = false;
  #isLate = (): boolean => false;
  #printable = 0;

  static async open(engine: 'forCode' | 'forChart', lent: Readonly<Record<string, Lent>>): Promise<Realm> {
    const wasm = createRequire(import.meta.url).resolve('@jitl/quickjs-wasmfile-release-sync/wasm');
    compiled ??= new WebAssembly.Module(readFileSync(wasm));
    // QuickJS's own limit on memory does not hold in this build.
    const wasmMemory = new WebAssembly.Memory({ initial: LEAST_PAGES, maximum: limits.sandboxBytes / PAGE_BYTES });
    const quickJs = await newQuickJSWASMModuleFromVariant(
      newVariant(
        variant as unknown as QuickJSSyncVariant,
        { wasmModule: compiled, wasmMemory } as CustomizeVariantOptions,
      ),
    );
    const code = readFileSync(join(packageFolder, 'dist', 'sandbox', `${engine}.js`), 'utf8');
    return new Realm(quickJs.newContext(), wasmMemory, code, lent);
  }

  private constructor(context: QuickJSContext, memory: Memory, engine: string, lent: Readonly<Record<string, Lent>>) {
    this.#context = context;
    this.#memory = memory;
    // A program can catch the error that a failed allocation throws, so the failure is noted here.
    const grow = memory.grow.bind(memory);
    memory.grow = (pages) => {
      this.#isOutOfMemory = true;
      const before = grow(pages);
      this.#isOutOfMemory = false;
      return before;
    };
    context.runtime.setMaxStackSize(STACK_BYTES);
    context.runtime.setInterruptHandler(() => this.#isOutOfMemory || this.#isLate());
    this.#offer('print', (line) => this.#print(line));
    for (const [name, serve] of Object.entries(lent)) this.#offer(name, serve);
    context.unwrapResult(context.evalCode(engine, 'stepchart', { type: 'global' })).dispose();
    this.#answer = context.getProp(context.global, 'answer');
  }

  get isSpoiled(): boolean {
    return this.#isBusy;
  }

  get isLarge(): boolean {
    return this.#memory.buffer.byteLength > MOST_KEPT_BYTES;
  }

  /** Gives the text that the engine answers. `module` is the program's code. Throws TimeLimitPassed or a Fault. */
  ask(request: string, module?: { readonly code: string; readonly fileName: string }): string {
    if (this.#isBusy) throw brokeDown('it was cut off before');
    const context = this.#context;
    const stretch = 1 + Math.min(request.length, MOST_COUNTED_CHARACTERS) / CHARACTERS_PER_LIMIT;
    const isLate = deadline(limits.transitionMs * stretch);
    this.#isLate = isLate;
    this.#isBusy = true;
    this.#printable = limits.sandboxLogCharacters;
    const converse = (): string => {
      const wrapped = module && `(function (module, exports, require) {${module.code}\n})`;
      const code = wrapped
        ? context.unwrapResult(context.evalCode(wrapped, module.fileName, { type: 'global' }))
        : context.undefined;
      return context
        .newString(request)
        .consume((text) => context.unwrapResult(context.callFunction(this.#answer, context.undefined, text, code)))
        .consume((answer) => this.#textOf(answer));
    };
    let answer: string;
    try {
      // Some built-in functions never ask the interrupt handler, so V8's own limit stands behind it.
      answer = withTimeLimit(converse, stretchedLimit() * stretch + 1000);
    } catch (error) {
      if (this.#isOutOfMemory) throw new MemoryLimitPassed();
      if (error instanceof TimeLimitPassed || isLate()) throw new TimeLimitPassed();
      throw brokeDown(messageOf(error));
    }
    if (this.#isOutOfMemory) throw new MemoryLimitPassed();
    if (isLate()) throw new TimeLimitPassed();
    this.#isBusy = false;
    return answer;
  }

  #offer(name: string, serve: (text: string) => string | undefined): void {
    const context = this.#context;
    context
      .newFunction(name, (text) => context.newString(serve(text ? this.#textOf(text) : '') ?? ''))
      .consume((handle) => context.setProp(context.global, name, handle));
  }

  #textOf(handle: QuickJSHandle): string {
    return this.#context.typeof(handle) === 'string' ? this.#context.getString(handle) : '';
  }

  #print(line: string): undefined {
    if (this.#printable <= 0) return;
    const shown = line.slice(0, this.#printable);
    this.#printable -= line.length + 1;
    console.error(`${plain(shown)}${this.#printable > 0 ? '' : '\n(The sandbox shows no more of this output.)'}`);
  }
}

/** The processor's time must have passed as well as the clock's, so that a busy machine does not fail a sound program. */
function deadline(allowedMs: number): () => boolean {
  const [began, used] = [performance.now(), process.cpuUsage()];
  return () => {
    if (performance.now() - began < allowedMs) return false;
    const { user, system } = process.cpuUsage(used);
    return (user + system) / 1000 >= allowedMs;
  };
}

function brokeDown(cause: string): Fault {
  return new Fault(
    'Runaway',
    `The sandbox stopped the program: ${cause.slice(0, 300)}. Look for recursion or nesting that has no end.`,
  );
}
