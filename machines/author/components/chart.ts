import { oneLine } from '../../shared/text.js';

/** The input of every command step in a chart, wherever it stands, as it is written. */
export function namedCommands(chart: unknown): string[] {
  const commands = nodesOf(chart).flatMap(({ src, input, each, items }) => {
    if (each === 'command') return `each of ${JSON.stringify(items)}`;
    const { argv, check } = fieldsOf(input);
    return src === 'command' || (src && (argv || check)) ? JSON.stringify(input ?? 'computed') : [];
  });
  return [...new Set(commands)].map(oneLine);
}

/** Whether a chart has a step that runs the program of this name. */
export function runsProgram(chart: unknown, name: string): boolean {
  return nodesOf(chart).some(({ src, input }) => src && fieldsOf(input).name === name);
}

function nodesOf(value: unknown): Record<string, unknown>[] {
  return typeof value === 'object' && value ? [fieldsOf(value), ...Object.values(value).flatMap(nodesOf)] : [];
}

export function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === 'object' ? { ...value } : {};
}
