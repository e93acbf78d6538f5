import { isRecord } from '../../../values/json.js';
import type { Template } from '../../procedure/Procedure.js';
import { bullets, inline, namedValues } from '../../procedure/template.js';
import { withArguments } from '../../procedure/withArguments.js';
import type { Fields } from '../../source/Fields.js';

/** A list, or lines of text, as bullets. */
export function listAt(heading: string, values: Fields): Template {
  const lines = values.items().flatMap((item) => {
    const value = item.whole();
    if (isRecord(value)) return namedValues(value, withArguments).join(', ');
    return typeof value === 'string' ? value.split('\n').map((line) => withArguments(line.trim())) : inline(value);
  });
  return bullets(heading, lines.filter(Boolean));
}

/** Keys that only describe a step, each on a line. */
export function detailsOf(entry: Fields, ...keys: readonly string[]): Template {
  return namedValues(entry.pick(...keys), withArguments)
    .map((line) => `- ${line}`)
    .join('\n');
}
