import type { AnyActorLogic, AnyStateMachine } from 'xstate';
import * as xstate from 'xstate';
import type { Command } from '../../engine/Command.js';
import { emptyState, type RunState } from '../../engine/RunState.js';
import { step } from '../../engine/step.js';
import * as stepchart from '../../index.js';
import { exportedMachine } from '../../programs/exportedMachine.js';
import { SANDBOX_MODULE } from '../../programs/sandboxMark.js';
import { deepFreeze, type Json } from '../../values/json.js';
import { applyPatch, diff, type Patch } from '../../values/patch.js';
import { StepchartError } from '../../values/StepchartError.js';
import { messageOf, quote } from '../../values/text.js';
import { machinesOfPart } from '../machinesOfPart.js';
import type { Request } from '../Shape.js';
import { locate } from './globals.js';
import { shapeOf, tableOf } from './shapeOf.js';

type ModuleCode = (module: { exports: unknown }, exports: unknown, require: (name: string) => unknown) => void;

let machine: AnyStateMachine;
let known = emptyState as unknown as Json;
const logics: AnyActorLogic[] = [];

/** Lets the host ask, in JSON text. A program can change all that runs here, so the host believes none of it. */
export function listen(compileChart?: (chart: Json) => AnyStateMachine): void {
  const answer = (text: string, code: ModuleCode): string => {
    try {
      const request: Request = JSON.parse(text);
      if (request.type !== 'load') return JSON.stringify({ value: valueFor(request) });
      machine = compileChart?.(request.chart ?? null) ?? run(code);
      return '{}';
    } catch (error) {
      const errorCode = error instanceof StepchartError ? error.code : undefined;
      return JSON.stringify({ thrown: { code: errorCode, message: messageOf(error), stack: stackOf(error) } });
    }
  };
  Object.assign(globalThis, { answer });
}

function run(code: ModuleCode): AnyStateMachine {
  const module = { exports: {} };
  code(module, module.exports, (name) => {
    if (/^xstate(\/(actions|actors|guards))?$/.test(name)) return xstate;
    if (name === 'stepchart') return stepchart;
    if (name === SANDBOX_MODULE) return undefined;
    throw new Error(`There is no module ${quote(name)} in the sandbox, which has only xstate and stepchart.`);
  });
  return exportedMachine(module.exports);
}

function valueFor(request: Exclude<Request, { type: 'load' }>): unknown {
  if (request.type === 'shape') return tableOf(machine, logics);
  if (request.type === 'context') {
    if (logics.length === 0) tableOf(machine, logics);
    const { context } = (logics[request.machine] as AnyStateMachine).config;
    return shapeOf(context({ input: request.input, spawn: () => null }), []);
  }
  const { patch, command, now, isNested } = request;
  if (patch) known = deepFreeze(applyPatch(deepFreeze(known), patch as Patch));
  const machines = machinesOfPart(machine, isNested, (error) => locate(stackOf(error)) || undefined);
  const { state, ...report } = step(machines, known as unknown as RunState, command as Command, now);
  const change = diff(known, state as unknown as Json);
  known = state as unknown as Json;
  return { ...report, patch: change };
}

function stackOf(error: unknown): string {
  return error instanceof Error ? String(error.stack) : '';
}
