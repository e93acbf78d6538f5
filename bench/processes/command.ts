import { execFileSync } from 'node:child_process';
import { environmentIn, launcher } from './places.js';

interface Options {
  readonly env?: NodeJS.ProcessEnv;
  readonly input?: string;
}

/** A whole process, from its start to its exit. Throws unless it succeeds. */
function runNode(folder: string, args: readonly string[], { env, input }: Options): { ms: number; output: string } {
  const options = { cwd: folder, env: environmentIn(folder, env), input, encoding: 'utf8' } as const;
  const began = performance.now();
  const output = execFileSync(process.execPath, args, options);
  return { ms: performance.now() - began, output };
}

export function runCommand(folder: string, args: readonly string[], options: Options = {}): ReturnType<typeof runNode> {
  return runNode(folder, [launcher, ...args], options);
}

/** The time of a command that must name a run. */
export function timeNaming(id: string, ...command: Parameters<typeof runCommand>): number {
  const { ms, output } = runCommand(...command);
  if (!output.includes(id)) throw new Error(`${command[1].join(' ')} did not name run ${id}.`);
  return ms;
}

export function startHello(folder: string, options?: Options): string {
  return JSON.parse(runCommand(folder, ['start', 'hello', '--json'], options).output).instance_id;
}

export function timeBareNode(folder: string): number {
  return runNode(folder, ['-e', ''], {}).ms;
}
