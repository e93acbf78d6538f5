import { checkParams, noticeOfUnknownParams } from '../programs/checkStart.js';
import { applyCommand } from '../runs/applyCommand.js';
import { MemoryRun } from './MemoryRun.js';
import { openProgram, type ParamsOf, type ProgramSource } from './openProgram.js';
import { refuseUnknownOptions } from './refuseUnknownOptions.js';
import { StubbedRun, tester } from './StubbedRun.js';
import type { Stubs } from './Stubs.js';
import type { TestRun } from './TestRun.js';

export interface StartOptions<TProgram = string> extends Stubs {
  readonly params?: ParamsOf<TProgram>;
  /** For `program` steps. Bundled programs, and those beside a program file, are found without this. */
  readonly programs?: readonly ProgramSource[];
}

/** Starts a run in memory. No command or effect is ever run: each needs a stub. */
export async function start<TProgram extends ProgramSource>(
  source: TProgram,
  { params: given, programs, ...stubs }: StartOptions<TProgram> = {},
): Promise<TestRun> {
  refuseUnknownOptions('start', stubs);
  const { program, find } = await openProgram(source, programs);
  const params = checkParams(program, given ?? {});
  const memory = new MemoryRun(program);
  const { service, run } = memory;
  memory.append(await applyCommand(service, run.snapshot, { type: 'start', params }, tester, [program.bundle]));
  const started = new StubbedRun(memory, stubs, find);
  await started.settle(noticeOfUnknownParams(program, params));
  return started;
}
