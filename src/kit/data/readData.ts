import { type JsonFile, parseJsonFile } from '../../project/parseJsonFile.js';
import { parseYamlFile } from '../../project/parseYamlFile.js';
import { readText } from '../../project/readText.js';
import { fieldsOf, getOwn, isRecord, type Json } from '../../values/json.js';
import { type Problem, validatorFor } from '../../values/schema.js';
import { FRONTMATTER } from '../documents/readDocument.js';

const MOST_PROBLEMS = 20;

export function readData(file: string, schema: Json): Json {
  const parsed = parse(readText(file), file);
  const value = parsed.value ?? null;
  const problems = validatorFor(schema).list(value);
  if (problems.length === 0) return value;
  const lines = problems.slice(0, MOST_PROBLEMS).map((problem) => placed(problem, parsed, schema));
  const more = problems.length > MOST_PROBLEMS ? [`and ${problems.length - MOST_PROBLEMS} more`] : [];
  throw new Error([...lines, ...more].join('\n'));
}

function parse(text: string, file: string): JsonFile {
  if (/\.jsonc?$/i.test(file)) return parseJsonFile(text, file, { uniqueKeys: true });
  if (!/\.(md|markdown)$/i.test(file)) return parseYamlFile(text, file);
  const [whole = '', frontmatter = ''] = FRONTMATTER.exec(text) ?? [];
  // Frontmatter is often not quite YAML: a title holds a colon, and has no quotes.
  const quoted = frontmatter.replace(
    /^([\w-]+: +)([^\s"'[{|>&*#][^#\n]*: .*)$/gm,
    (_, key, value) => key + JSON.stringify(value.trim()),
  );
  const parsed = parseYamlFile(`\n${quoted}`, file);
  const fields = isRecord(parsed.value) ? parsed.value : {};
  return { ...parsed, value: { ...fields, body: text.slice(whole.length).trim() } };
}

/** Puts the file and line before a problem, and names the items of lists by their ids where they have them. */
function placed({ path: keys, cause }: Problem, { value, problemAt }: JsonFile, schema: Json): string {
  const path: (string | number)[] = [];
  const names: string[] = [];
  let inner: unknown = value;
  let rule: unknown = schema;
  let known: unknown;
  for (const key of keys) {
    const isItem = Array.isArray(inner);
    inner = Array.isArray(inner) ? inner[Number(key)] : member(inner, key);
    known = member(rule, 'properties');
    rule = isItem ? member(rule, 'items') : member(known, key);
    path.push(isItem ? Number(key) : key);
    names.push(isItem && isRecord(inner) && typeof inner.id === 'string' ? inner.id : key);
  }
  const isUnknown = isRecord(known) && cause.includes('not an allowed');
  const advice = isUnknown ? ` These are: ${Object.keys(known ?? {}).join(', ')}.` : '';
  return problemAt(path, `${names.join('/') || 'The content'} ${cause}.${advice}`).message;
}

function member(value: unknown, key: string): unknown {
  return getOwn(fieldsOf(value), key);
}
