import type { AnyStateNode } from 'xstate';
import { hasTemplate } from '../../programs/charts/compileTemplate.js';
import { sourcePath } from '../../programs/charts/sourcePath.js';
import { fieldsOf, getOwn, type JsonObject } from '../../values/json.js';
import { writtenInvoke } from './writtenInvoke.js';

/**
 * For each invoke of a chart's state, the program that it runs, by itself or in a fanOut, where that name is literal.
 * It is read from the source, since an input with any template in it is compiled to a function.
 */
export function programNamesIn(chart: JsonObject, { path }: AnyStateNode): (string | undefined)[] {
  const member = (parent: unknown, key: string | number): unknown => getOwn(fieldsOf(parent), String(key));
  const invokes = sourcePath(path, ['invoke']).reduce(member, chart);
  return [invokes].flat().map(programNameOf);
}

function programNameOf(invoke: unknown): string | undefined {
  const { src, input } = writtenInvoke(invoke);
  if (src === 'fanOut') return programNameOf(input.each);
  return src === 'program' && typeof input.name === 'string' && !hasTemplate(input.name) ? input.name : undefined;
}
