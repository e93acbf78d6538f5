import { isRecord, type Json } from '../../values/json.js';
import type { Param, Template } from './Procedure.js';

/** A template that gives just this text. */
export function literal(text: string): Template {
  // A brace at the very end is quoted too, since a variable may follow it.
  return text.replace(/\{\{[^{}\n]*\}\}|\{%[^{}\n]*%\}|\{+%|\{{2,}|\{$/g, (found) =>
    found.endsWith('}') && !found.includes('endraw') ? `{% raw %}${found}{% endraw %}` : quoted(found),
  );
}

/** Undoes `literal`, to show a template to a person. */
export function unescaped(template: Template): string {
  return template.replace(/\{% raw %\}(.*?)\{% endraw %\}|\{\{ '([{%]+)' \}\}/g, '$1$2');
}

function quoted(found: string): Template {
  return found.replace(/^[{%]+/, "{{ '$&' }}");
}

/** Text in which each match of `pattern` that `resolve` knows is a variable. All the rest stays text. */
export function interpolate(
  text: string,
  pattern: RegExp,
  resolve: (match: RegExpExecArray) => Template | undefined,
): Template {
  let [template, end] = ['', 0];
  for (const match of text.matchAll(pattern)) {
    const variable = resolve(match);
    if (variable === undefined) continue;
    template += literal(text.slice(end, match.index)) + variable;
    end = match.index + match[0].length;
  }
  return template + literal(text.slice(end));
}

/** A variable as Liquid writes it: `steps.draft["file name"]`. */
export function variable(scope: string, ...keys: readonly string[]): string {
  const step = (key: string): string =>
    /^[\p{L}_][\p{L}\p{N}_-]*$/u.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
  return scope + keys.map(step).join('');
}

export function mayBeMissing({ required, schema }: Param): boolean {
  return !required && schema.default === undefined;
}

export function showParam(param: Param, ifMissing = ''): Template {
  const name = variable('params', param.name);
  if (!mayBeMissing(param)) return `{{ ${name} }}`;
  return `{{ ${name} | default: '${ifMissing}'${param.schema.type === 'boolean' ? ', allow_false: true' : ''} }}`;
}

/** A field of the first of these steps that has it. A step may have been skipped, or have failed. */
export function showResult(steps: readonly string[], field: string, ifMissing = '(not produced)'): Template {
  return `{{ ${[...steps.map((step) => variable('steps', step, field)), `'${ifMissing}'`].join(' | default: ')} }}`;
}

export function paragraphs(...parts: readonly (Template | false | undefined)[]): Template {
  return parts.filter(Boolean).join('\n\n');
}

/** A list under its heading, or nothing if it is empty. */
export function bullets(heading: string, items: readonly Template[]): Template {
  return items.length > 0 ? [heading, ...items.map((item) => `- ${item}`)].join('\n') : '';
}

/** Any value of a source, on one line. */
export function inline(value: Json, text: (text: string) => Template = literal): Template {
  if (Array.isArray(value)) return `[${value.map((item) => inline(item, text)).join(', ')}]`;
  if (!isRecord(value)) return text(String(value));
  return `{ ${namedValues(value, text).join(', ')} }`;
}

export function namedValues(values: Readonly<Record<string, Json>>, text: (text: string) => Template): Template[] {
  return Object.entries(values).map(([name, value]) => `${literal(name)}: ${inline(value, text)}`);
}

/** The same value, with each of its strings changed. */
export function mapStrings(value: Json, change: (text: string) => string): Json {
  if (typeof value === 'string') return change(value);
  if (Array.isArray(value)) return value.map((item) => mapStrings(item, change));
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, mapStrings(member, change)]));
}
