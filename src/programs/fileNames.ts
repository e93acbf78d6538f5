import { basename, extname } from 'node:path';

const CHART = /\.(json|ya?ml)$/;
const PROGRAM = /\.(m?[jt]s|json|ya?ml|py)$/;
const HELPER = /^[_.]|\.test\.|\.d\.m?ts$|^(package(-lock)?|[jt]sconfig)\.json$/;

/** Python counts, so that a program of agent-sequencer's is reported, and not passed over. */
export function hasProgramExtension(file: string): boolean {
  return PROGRAM.test(file);
}

/** Whether a file of this name, in a programs folder, is taken for a program. */
export function isProgramName(name: string): boolean {
  return hasProgramExtension(name) && !HELPER.test(name);
}

export function isChartFile(file: string): boolean {
  return CHART.test(file);
}

export function isPythonFile(file: string): boolean {
  return file.endsWith('.py');
}

export function stemOf(file: string): string {
  return basename(file, extname(file));
}
