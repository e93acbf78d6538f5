import { BadFile, readText } from '../../../project/readText.js';
import { getOwn, isRecord, type JsonObject } from '../../../values/json.js';
import { quoteAll } from '../../../values/text.js';
import type { Draft } from '../ArtifactType.js';
import { BadType, Fields } from '../Fields.js';
import { readTypeFile, soundSchema } from '../readTypeFile.js';
import { fieldsInMarkdown } from './fieldsInMarkdown.js';
import { schemaOf } from './schemaOf.js';

const FORMATS: Readonly<Record<string, readonly [extension: string, contentType: string]>> = {
  json: ['json', 'application/json'],
  yaml: ['yaml', 'application/yaml'],
  yml: ['yml', 'application/yaml'],
  markdown: ['md', 'text/markdown'],
  md: ['md', 'text/markdown'],
  text: ['txt', 'text/plain'],
  csv: ['csv', 'text/csv'],
  html: ['html', 'text/html'],
  xml: ['xml', 'application/xml'],
  python: ['py', 'text/x-python'],
  typescript: ['ts', 'text/x-typescript'],
  go: ['go', 'text/x-go'],
  binary: ['*', 'application/octet-stream'],
};
const SECTIONS_NAMED = 5;

/** The type that a Markdown, JSON or YAML file describes. Throws BadFile. */
export function readDescription(file: string): Draft {
  const text = readText(file);
  const isData = /\.(jsonc?|ya?ml)$/i.test(file) || /^\s*\{/.test(text);
  const { fields, unread } = isData ? { fields: readTypeFile(file), unread: [] } : fieldsInMarkdown(text);
  try {
    if (!isRecord(fields) || 'artifact_types' in fields) {
      throw new BadType('This is not the description of one type. For a registry, use: stepchart types import');
    }
    const { type, schema, warnings } = draftOf(new Fields(fields as JsonObject));
    const more = unread.length > SECTIONS_NAMED ? ` and ${unread.length - SECTIONS_NAMED} more` : '';
    const skipped = `These sections are no part of the type: ${quoteAll(unread.slice(0, SECTIONS_NAMED))}${more}.`;
    return {
      type,
      schema: schema === undefined ? undefined : soundSchema(schema, file),
      warnings: unread.length > 0 ? [...warnings, skipped] : warnings,
    };
  } catch (error) {
    throw error instanceof BadType ? new BadFile({ file, message: error.message }) : error;
  }
}

function draftOf(fields: Fields): Draft {
  const warnings: string[] = [];
  const format = fields.text('format');
  const whole = fields.take('schema');
  if (whole !== undefined && !isRecord(whole))
    throw new BadType('"schema" must be the JSON Schema itself, not a path.');
  const body = whole === undefined ? schemaOf(fields, (warning) => warnings.push(warning)) : undefined;
  const given = fields.toType();
  const [extension = '*', ofFormat] = getOwn(FORMATS, format?.toLowerCase().replace(/\s*\(.*/, '') ?? '') ?? [];
  const { name, description, filePattern = `*.${name}.${extension}` } = given;
  const ofPattern = Object.values(FORMATS).find(([ending]) => ending !== '*' && filePattern.endsWith(`.${ending}`));
  const contentType = given.contentType ?? ofFormat ?? ofPattern?.[1];
  const extra = format && !ofFormat ? { format, ...given.extra } : given.extra;
  if (!description) warnings.push('It has no purpose, so the description is empty.');
  if (!given.filePattern) warnings.push(`It has no file pattern, so it gets ${filePattern}.`);
  if (!contentType) warnings.push('It has no content type, and none follows from its format.');
  if (given.extra) warnings.push(`Kept under "extra", and not used: ${quoteAll(Object.keys(given.extra))}.`);
  const schema = body
    ? { $schema: 'http://json-schema.org/draft-07/schema#', title: name, description, ...body }
    : whole;
  if (schema === undefined) warnings.push('It has no schema properties, so no schema is written.');
  return { type: { ...given, filePattern, contentType, extra }, schema, warnings };
}
